import type { Variable } from '../formula/tree';
import { withSmoothTransforms } from './bluestein';
import type { Operation, Program } from './operations';

/** Transforms of lengths that the kernels lack are written out here, so no backend meets one. */
export function program(name: string, operations: readonly Operation[], inputs: readonly Variable[] = []): Program {
  return { name, operations: withSmoothTransforms(operations), inputs };
}
