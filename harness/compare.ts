import type { Backend } from '../src/backend/backend';
import { relativeDistance } from '../src/run/frame';

/** Something that both backends compute. */
export interface Case {
  readonly group: string;
  readonly name: string;
  /** The largest relative L² difference allowed. */
  readonly tolerance: number;
  /** Whether the two GPU plans run different kernels for it. */
  readonly planned: boolean;
  compute(backend: Backend): Promise<readonly Float64Array[]>;
}

export interface Row extends Pick<Case, 'group' | 'name' | 'tolerance'> {
  readonly plan: string;
  readonly difference: number | null;
  readonly error?: string;
}

/** A difference that is not a number fails too. */
export const passes = ({ difference, tolerance }: Row): boolean => difference !== null && difference <= tolerance;

/** The worst of the case's arrays on `tested`, against `reference`. */
export async function compare(subject: Case, tested: Backend, reference: Backend): Promise<Row> {
  const { group, name, tolerance } = subject;
  const row = { group, name, tolerance, plan: subject.planned ? (tested.plan ?? '') : '' };
  try {
    const [got, wanted] = [await subject.compute(tested), await subject.compute(reference)];
    const difference = Math.max(...wanted.map((values, n) => relativeDistance(got[n], values)));
    return { ...row, difference: Number.isFinite(difference) ? difference : null };
  } catch (error) {
    return { ...row, difference: null, error: (error as Error).message };
  }
}
