/** Reductions as a tree of dispatches with no barriers: each invocation combines up to FAN_IN values. */
import type { ReduceOperation, Reduction } from '../src/backend/operations';
import { KernelWriter, type Kernel, type KernelContext } from './kernel';

const FAN_IN = 64;
/** Neighbouring invocations read neighbouring values, in runs of this many. */
const RUN = 64;
const LOWEST = -3e38;

export function reduceKernels({ reductions, over }: ReduceOperation, context: KernelContext): Kernel[] {
  const [nx, ny, batch] = over;
  const count = nx * ny;
  const run = Math.min(RUN, Math.ceil(count / FAN_IN));
  const outputs = Math.ceil(count / (run * FAN_IN)) * run;
  const partials: Reduction[] = reductions.map((each, index) => {
    if (outputs === 1) return { ...each, value: each.target };
    const value = context.shared(`partial ${index}`, [outputs, 1, batch], each.target.real ? 'real' : 'complex');
    return { ...each, value };
  });

  const writer = new KernelWriter(context);
  const { code } = writer;
  const [output, member] = writer.flat([outputs, batch]);
  const first = writer.affine([
    [writer.quotient(output, run), run * FAN_IN],
    [writer.remainder(output, run), 1],
  ]);
  const end = code.define(`min(${first} + ${run * FAN_IN}u, ${count}u)`);
  const totals = reductions.map(({ combine, target }) => ({
    re: code.fresh(code.spell(combine === 'max' ? LOWEST : 0), 'var'),
    im: target.real ? 0 : code.fresh(code.spell(0), 'var'),
  }));
  code.block(`for (var point = ${first}; point < ${end}; point += ${run}u)`, () => {
    const [x, y] = writer.unravel('point', [nx, ny]);
    writer
      .evaluate(
        reductions.map((each) => each.value),
        [x, y, member],
      )
      .forEach((value, index) => {
        const { re, im } = totals[index];
        code.line(`${re} = ${code.apply(reductions[index].combine === 'max' ? 'max' : 'add', re, value.re)};`);
        if (im !== 0) code.line(`${im} = ${code.add(im, value.im)};`);
      });
  });
  partials.forEach(({ value }, index) =>
    writer.store(value as Reduction['target'], [output, '0u', member], totals[index]),
  );

  const names = reductions.map(({ target }) => target.name).join(', ');
  const kernel = writer.finishFlat(`reduce ${count} to ${outputs}: ${names}`, outputs * batch, FAN_IN);
  if (outputs === 1) return [kernel];
  return [kernel, ...reduceKernels({ kind: 'reduce', reductions: partials, over: [outputs, 1, batch] }, context)];
}
