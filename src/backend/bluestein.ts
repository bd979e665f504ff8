/**
 * Transforms of any length, as operations on a smooth one. By Bluestein's identity 2pq = p² + q² − (p − q)², a sum of
 * waves is a chirp times the convolution of two chirps.
 */
import { formula } from '../formula/template';
import { add, constant, div, mul, sub, type Expr } from '../formula/tree';
import { array, lineShape, type DeviceArray, type Shape } from './arrays';
import { isSmooth, modeWeight, smoothNeighbours, unitRoot, WALLS } from './basis';
import { Fft } from './cpu/fft';
import { map, spectral, type AlongAxis, type Computed, type Operation } from './operations';
import { shifted, viewed, withExtent } from './views';

/** Arrays are only descriptions, and sharing them keeps a machine to one copy of each. */
const known = new Map<string, DeviceArray>();

function shared(name: string, shape: Shape, content?: () => Float64Array): DeviceArray {
  const key = `${name} ${shape}`;
  if (!known.has(key)) known.set(key, array(name, shape, 'complex', content));
  return known.get(key)!;
}

/** At each m,  Σ_j source_j·exp(sign·2πi·(m + shifts[0])(j + shifts[1])/period).  Shifts are halves. */
function chirpSum(
  source: Expr,
  shape: Shape,
  axis: number,
  sign: number,
  shifts: readonly number[],
  period: number,
): Computed {
  const count = shape[axis];
  const length = smoothNeighbours(2 * count - 1)[1];
  const chirps = (direction: number, size: number, place: (index: number) => number | undefined): Float64Array => {
    const values = new Float64Array(2 * size);
    for (let index = 0; index < size; index++) {
      const p = place(index);
      if (p !== undefined)
        ({ re: values[2 * index], im: values[2 * index + 1] } = unitRoot(
          -direction * ((4 * p * p) % (8 * period)),
          8 * period,
        ));
    }
    return values;
  };
  const table = (name: string, size: number, content: () => Float64Array): DeviceArray =>
    shared(`${name} ${count} ${sign} ${shifts} ${period}`, lineShape(axis, size), content);
  const before = table('chirp in', length, () => chirps(sign, length, (j) => (j < count ? j + shifts[1] : undefined)));
  const after = table('chirp out', count, () => chirps(sign, count, (m) => m + shifts[0]));
  const kernel = table('chirp spectrum', length, () =>
    new Fft(length).apply(chirps(-sign, length, (d) => (d < count ? d : d - length) + shifts[0] - shifts[1])),
  );
  const work = shared(`padded ${sign}`, withExtent(shape, axis, length));
  return {
    operations: [
      map([work, mul(before, viewed(source, axis, 0, length))]),
      spectral({ source: work, target: work, axis, basis: 'fourier' }, kernel),
    ],
    value: mul(after, viewed(work, axis, 0, count)),
  };
}

/** The transform of basis.ts. A cosine or sine is the sum of two waves. */
function transformed({ source, axis, basis }: AlongAxis, isForward: boolean): Computed {
  const { shape } = source;
  const count = shape[axis];
  if (basis === 'fourier') {
    const { operations, value } = chirpSum(source, shape, axis, isForward ? -1 : 1, [0, 0], count);
    return { operations, value: div(value, isForward ? count : 1) };
  }
  // Sines are summed from k = 1 to N, and the last is kept in slot 0.
  const turn = Number(basis === 'sine');
  const modes = WALLS[basis].shift + turn;
  const [up, down] = [1, -1].map((sign) =>
    chirpSum(
      isForward ? source : shifted(source, axis, turn),
      shape,
      axis,
      sign,
      isForward ? [modes, 0.5] : [0.5, modes],
      2 * count,
    ),
  );
  const total =
    WALLS[basis].left > 0 ? div(add(up.value, down.value), 2) : div(sub(up.value, down.value), constant(0, 2));
  const scale = shared(`scale ${basis}`, lineShape(axis, count), () =>
    new Float64Array(2 * count).map((_, at) => (at % 2 === 0 ? 1 / (count * modeWeight(basis, at / 2)) : 0)),
  );
  return {
    operations: [...up.operations, ...down.operations],
    value: isForward ? mul(scale, shifted(total, axis, -turn)) : total,
  };
}

export function withSmoothTransforms(operations: readonly Operation[]): Operation[] {
  return operations.flatMap((operation): Operation[] => {
    if (operation.kind === 'repeat') return [{ ...operation, body: withSmoothTransforms(operation.body) }];
    if (!('basis' in operation) || isSmooth(operation.source.shape[operation.axis])) return [operation];
    const { target } = operation;
    const first = transformed(operation, operation.kind === 'spectral' || operation.direction === 'forward');
    if (operation.kind === 'transform') return [...first.operations, map([target, first.value])];
    const modes = shared('modes', target.shape);
    const back = transformed({ ...operation, source: modes }, false);
    const result = operation.accumulate ? formula`fence(${target} + fence(${back.value}))` : back.value;
    return [
      ...first.operations,
      map([modes, mul(operation.multiplier, first.value)]),
      ...back.operations,
      map([target, result]),
    ];
  });
}
