/** The one-pass plan: a workgroup keeps whole lines in registers and workgroup memory, in one dispatch. */
import { KernelWriter, type KernelContext, type Target } from './kernel';
import { positionOn, type Layout, type Lines, type Plan, type Scatter } from './layout';

/** The complex f32 values that workgroup memory serves at once: 32 banks of 4 bytes. */
const BANKS = 16;

const bytesOf = (values: number, target: Target): number => values * 8 * target.format.words;

export const fitsWorkgroup = (length: number, target: Target): boolean =>
  bytesOf(length, target) <= target.workgroupBytes;

/** The invocations that share a line, and the lines that share a workgroup. */
function arrange({ shape, axis, radices }: Lines, target: Target): { threads: number; lines: number } {
  const butterflies = shape[axis] / Math.max(...radices);
  const threads = Math.ceil(butterflies / Math.ceil(butterflies / target.invocations));
  // Columns go side by side, so that a row of invocations reads a run of addresses.
  const wanted = Math.max(64 / threads, axis === 0 ? 1 : BANKS);
  const room = Math.min(target.invocations / threads, target.workgroupBytes / bytesOf(shape[axis], target));
  return { threads, lines: 2 ** Math.floor(Math.log2(Math.min(wanted, room, shape[1 - axis] * shape[2]))) };
}

/**
 * Neighbouring invocations read neighbouring cells, but write them far apart, and so into the same bank.
 * This gives the moves that XOR each high bit in which their cells differ into a low bit in which they
 * do not. Reads stay within their row of banks, and no padding is needed. `cellOf` is a lane's first write.
 */
function swizzleOf(cellOf: (lane: number) => number, banks: number): [from: number, to: number][] {
  const low = Array.from({ length: Math.log2(banks) }, (_, bit) => bit);
  const varying = low.map((bit) => Math.log2(cellOf(2 ** bit)));
  const unused = low.filter((bit) => !varying.includes(bit));
  return varying.filter((bit) => !low.includes(bit)).map((from, n) => [from, unused[n]]);
}

/** With `loops`, the kernel repeats its work as often as the host's record says. */
export function onePassPlan(label: string, along: Lines, loops: boolean, context: KernelContext): Plan {
  const { shape, axis } = along;
  const length = shape[axis];
  const lineCount = shape[1 - axis] * shape[2];
  const { threads, lines } = arrange(along, context);
  const workgroups = Math.ceil(lineCount / lines);

  return (body) => {
    const writer = new KernelWriter(context);
    const { code } = writer;
    const indices = writer.unravel('lane', axis === 0 ? [threads, lines] : [lines, threads]);
    const [thread, local] = axis === 0 ? indices : indices.reverse();
    const line = writer.affine([
      ['group', lines],
      [local, 1],
    ]);
    const [across, member] = writer.unravel(code.define(`min(${line}, ${lineCount - 1}u)`), [
      shape[1 - axis],
      shape[2],
    ]);
    // The lines are interleaved in runs, so that the lanes' order is that of the cells.
    const run = axis === 0 ? (length % threads === 0 && threads < BANKS ? threads : length) : 1;
    const cellsOf = (scatter: Scatter = (j) => j): ((index: string) => string) => {
      const written = (lane: number): number => {
        const [j, own] =
          axis === 0 ? [lane % threads, Math.floor(lane / threads)] : [Math.floor(lane / lines), lane % lines];
        return (scatter(j) - (scatter(j) % run)) * lines + own * run + (scatter(j) % run);
      };
      const banks = BANKS / context.format.words;
      const moves = Number.isInteger(Math.log2(length)) && threads * lines >= banks ? swizzleOf(written, banks) : [];
      const shifts = [...new Set(moves.map(([from, to]) => from - to))];
      return (index) => {
        const plain =
          run === length
            ? writer.affine([
                [local, length],
                [index, 1],
              ])
            : writer.affine([
                [writer.quotient(index, run), run * lines],
                [local, run],
                [writer.remainder(index, run), 1],
              ]);
        const folds = shifts.map((shift) => {
          const mask = moves.reduce((bits, [from, to]) => bits + (from - to === shift ? 2 ** to : 0), 0);
          return ` ^ ((${plain} >> ${shift}u) & ${mask}u)`;
        });
        return `exchange[${code.define(plain + folds.join(''))}]`;
      };
    };
    let exchanges = 0;

    const layout: Layout = {
      writer,
      keepsRegisters: true,
      position: (index) => positionOn(axis, index, across, member),
      slots: (radix) =>
        Array.from({ length: Math.ceil(length / radix / threads) }, (_, slot) => {
          const index = writer.affine([[thread, 1]], slot * threads);
          const isFull = (slot + 1) * threads <= length / radix;
          const guard = `${line} < ${lineCount}u${isFull ? '' : ` && ${index} < ${length / radix}u`}`;
          return {
            index: isFull ? index : code.define(`min(${index}, ${length / radix - 1}u)`),
            guard: code.define(guard),
          };
        }),
      exchange(sent, _, scatter) {
        const cell = cellsOf(scatter);
        if (exchanges++ > 0 || loops) code.line('workgroupBarrier();');
        const stores = sent.map(({ slot, index, value }) => ({
          slot,
          text: `${cell(index)} = ${writer.pack(value)};`,
        }));
        for (const slot of new Set(stores.map((store) => store.slot))) {
          code.block(`if (${slot.guard})`, () =>
            stores.filter((store) => store.slot === slot).forEach((store) => code.line(store.text)),
          );
        }
        code.line('workgroupBarrier();');
        return (index) => writer.unpack(code.fresh(cell(index)));
      },
    };

    if (loops) {
      code.block('for (var run = 0u; run < host.runs; run++)', () => {
        writer.row = writer.affine([['run', context.host.values.length]]);
        body(layout);
      });
    } else body(layout);
    const exchange = exchanges > 0 ? length * lines : 0;
    return [writer.finish(`${label}: one pass`, { workgroupSize: threads * lines, workgroups, exchange, loops })];
  };
}
