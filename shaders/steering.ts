/**
 * Loops that are decided on the device. A program is cut into blocks, and the device keeps which run and
 * block come next. Every kernel does nothing unless its own are due, and a kernel of one invocation at
 * the end of each block chooses the next. The host can so send a guess at the passes ahead of time: a wrong
 * guess wastes dispatches, and never changes the arithmetic.
 */
import type { RepeatOperation } from '../src/backend/operations';
import { KernelWriter, type Kernel, type KernelContext } from './kernel';

/** The words of the control buffer. Each loop then has two: its passes now, and the most that it has taken. */
export const CONTROL = { run: 0, block: 1, failedLoop: 2, loops: 4 };

const word = (index: number): string => `control[${index}]`;

function finish(writer: KernelWriter, label: string): Kernel {
  return { ...writer.finish(label, { workgroupSize: 1, workgroups: 1, exchange: 0, loops: false }), steers: true };
}

/** Chooses between a loop's body and the block after it. */
export function testKernel(
  { excess, most }: RepeatOperation,
  place: { loop: number; entering: boolean; body: number; after: number },
  context: KernelContext,
): Kernel {
  const writer = new KernelWriter(context);
  const { code } = writer;
  const [passes, record] = [0, 1].map((n) => word(CONTROL.loops + 2 * place.loop + n));
  const [{ re }] = writer.evaluate([excess], ['0u', '0u', '0u']);
  if (place.entering) code.line(`${passes} = 0u;`);
  code.block(`if (${context.format.leading(code.spell(re))} <= 0.0)`, () =>
    code.line(`${word(CONTROL.block)} = ${place.after}u;`),
  );
  code.block(`else if (${passes} < ${most}u)`, () => {
    code.line(`${passes} += 1u;`);
    code.line(`${record} = max(${record}, ${passes});`);
    code.line(`${word(CONTROL.block)} = ${place.body}u;`);
  });
  code.block('else', () => {
    code.line(`${word(CONTROL.failedLoop)} = ${place.loop + 1}u;`);
    code.line(`${word(CONTROL.block)} = 0xffffffffu;`);
  });
  return finish(writer, `test ${place.entering ? 'before' : 'after'} a pass of loop ${place.loop + 1}`);
}

export function endKernel(context: KernelContext): Kernel {
  const writer = new KernelWriter(context);
  writer.code.line(`${word(CONTROL.run)} += 1u;`);
  writer.code.line(`${word(CONTROL.block)} = 0u;`);
  return finish(writer, 'end the run');
}
