import { countOf } from '../src/backend/arrays';
import type { MapOperation } from '../src/backend/operations';
import { KernelWriter, type Kernel, type KernelContext } from './kernel';

export const mapLabel = ({ assignments }: MapOperation): string =>
  `update ${assignments.map(({ target }) => target.name).join(', ')}`;

export function mapKernel(operation: MapOperation, context: KernelContext): Kernel {
  const { assignments } = operation;
  const { shape } = assignments[0].target;
  const writer = new KernelWriter(context);
  const [x, y, member] = writer.flat(shape);
  const values = writer.evaluate(
    assignments.map((each) => each.value),
    [x, y, member],
  );
  assignments.forEach(({ target }, index) => writer.store(target, [x, y, member], values[index]));
  return writer.finishFlat(mapLabel(operation), countOf(shape));
}
