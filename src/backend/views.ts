/** Formulas read at other points than the current one: neighbours, a wall's line, a mirror image. */
import { rewriter, type Expr } from '../formula/tree';
import { isArray, type DeviceArray, type Shape, type View } from './arrays';

export function withExtent(shape: Shape, axis: number, extent: number): Shape {
  return [axis === 0 ? extent : shape[0], axis === 1 ? extent : shape[1], shape[2]];
}

/** The formula on `extent` points along an axis, point n of which is point `offset + direction·n` of its arrays. */
export function viewed(
  expr: Expr,
  axis: number,
  offset: number,
  extent?: number,
  direction: View['direction'] = 1,
): Expr {
  return rewriter((node): DeviceArray | undefined => {
    if (!isArray(node) || node.shape[axis] === 1) return undefined;
    const count = node.shape[axis];
    const view = { of: node, axis, offset: ((offset % count) + count) % count, direction };
    return { ...node, content: undefined, shape: withExtent(node.shape, axis, extent ?? count), view };
  })(expr);
}

export const shifted = (expr: Expr, axis: number, by: number): Expr => viewed(expr, axis, by);

/** The formula on the one line at `index`. It stretches over the whole axis, like any extent of 1. */
export const onLine = (expr: Expr, axis: number, index: number): Expr => viewed(expr, axis, index, 1);

/** A view's index as `start + direction·n`, which is never negative, and how often it can pass the array's end. */
export function reachOf(extent: number, { of, axis, offset, direction }: View): { start: number; wraps: number } {
  const count = of.shape[axis];
  const start = direction > 0 ? offset : offset + count * Math.ceil(Math.max(0, extent - 1 - offset) / count);
  return { start, wraps: Math.floor((direction > 0 ? start + extent - 1 : start) / count) };
}
