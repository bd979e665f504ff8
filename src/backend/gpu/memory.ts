/** Gives each array its place in a few large buffers. */
import type { NumberFormat } from '../../../shaders/format';
import type { Heap, Place } from '../../../shaders/module';
import { countOf, type DeviceArray } from '../arrays';
import { mebibytes, TooLarge } from '../backend';

/** Arrays start on multiples of this many elements, which keeps a row of invocations on one cache line. */
const ALIGNMENT = 64;

export const elementBytes = (of: { readonly real: boolean }, format: NumberFormat): number =>
  4 * format.words * (of.real ? 1 : 2);

export function placeArrays(
  arrays: readonly DeviceArray[],
  format: NumberFormat,
  largestHeap: number,
): Map<DeviceArray, Place> {
  const heaps: { real: Heap['real']; length: number }[] = [];
  const places = new Map<DeviceArray, Place>();
  const bytesOf = (of: DeviceArray): number => countOf(of.shape) * elementBytes(of, format);
  for (const each of [...arrays].sort((a, b) => bytesOf(b) - bytesOf(a))) {
    if (bytesOf(each) > largestHeap) {
      const message = `one array needs ${mebibytes(bytesOf(each))}, and the adapter binds at most ${mebibytes(largestHeap)}`;
      throw new TooLarge(message, largestHeap / bytesOf(each));
    }
    const length = Math.ceil(countOf(each.shape) / ALIGNMENT) * ALIGNMENT;
    let heap = heaps.find(
      (candidate) =>
        candidate.real === each.real && (candidate.length + length) * elementBytes(each, format) <= largestHeap,
    );
    if (!heap) heaps.push((heap = { real: each.real, length: 0 }));
    places.set(each, { heap, offset: heap.length });
    heap.length += length;
  }
  return places;
}
