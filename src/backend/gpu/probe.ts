/** Tests an adapter's real arithmetic, to find a guard under which paired f32 holds. */
import type { Guard } from '../../../shaders/exact';
import type { NumberFormat } from '../../../shaders/format';
import { paired } from '../../../shaders/paired';
import { formula } from '../../formula/template';
import { array } from '../arrays';
import { cpuBackend } from '../cpu/backend';
import { map } from '../operations';
import { program } from '../program';
import { gpuBackend } from './backend';
import type { Gpu } from './device';

export interface Finding {
  readonly guard: Guard;
  /** The worst error, relative to the size of the operands. */
  readonly error: number;
  readonly holds: boolean;
}

const COUNT = 512;
/** A lost trailing part shows as 6e-8. */
const TOLERANCE = 2e-13;

export async function probe(gpu: Gpu, guard: Guard): Promise<Finding> {
  const [a, b] = [1, 2].map((seed) =>
    array('operand', [COUNT, 1, 1], 'real', () =>
      new Float64Array(COUNT).map((_, n) => (1.5 + Math.sin(n * n + seed) / 2) * 4 ** -((seed * n) % 7)),
    ),
  );
  // Results feed further sums, which is where a compiler would regroup them.
  const formulas = [
    formula`(${a} + ${b}) - ${a}`,
    formula`${a} * ${b} - ${b} * 0.3 + ${a}`,
    formula`sqrt(${a}) / (1 + ${b}) + 0.1`,
  ];
  const results = formulas.map((each) => array(`${each.size}`, a.shape, 'real'));
  const test = program('probe', [map(...results.map((result, n) => [result, formulas[n]] as const))]);
  const [got, wanted] = await Promise.all(
    [gpuBackend(gpu, { format: paired(guard) }), cpuBackend({ simd: false })].map(async (backend) => {
      const machine = await backend.load([test]);
      return machine
        .run(test)
        .then(() => machine.read(...results))
        .finally(() => machine.dispose());
    }),
  );
  const [first, second] = [a.content!(), b.content!()];
  const error = Math.max(
    ...got.flatMap((values, n) =>
      [...values].map(
        (value, at) => Math.abs(value - wanted[n][at]) / (first[at] + second[at] + Math.abs(wanted[n][at])),
      ),
    ),
  );
  return { guard, error, holds: error <= TOLERANCE };
}

const chosen = new WeakMap<GPUDevice, Promise<NumberFormat>>();

/** The cheapest guard that holds. A bare sum that passes here might still be regrouped elsewhere, so none is no choice. */
export function doubleFormat(gpu: Gpu, guards: readonly Guard[] = ['xor', 'integer']): Promise<NumberFormat> {
  const search = async (): Promise<NumberFormat> => {
    for (const guard of guards) if ((await probe(gpu, guard)).holds) return paired(guard);
    throw new Error(`${gpu.name} fails the test of double precision. Use --backend cpu, or --precision single.`);
  };
  if (!chosen.has(gpu.device)) chosen.set(gpu.device, search());
  return chosen.get(gpu.device)!;
}
