/** A case for every kind of kernel. */
import { array, lineShape, type DeviceArray, type Shape } from '../src/backend/arrays';
import { WALLS, type Basis } from '../src/backend/basis';
import {
  map,
  max,
  reduce,
  spectral,
  sum,
  transform,
  tridiagonal,
  type TridiagonalOperation,
} from '../src/backend/operations';
import { functions, type FunctionDefinition, type FunctionName } from '../src/formula/functions';
import { HOST_ONLY, type Primitive } from '../src/formula/primitives';
import { formula } from '../src/formula/template';
import { abs2, call, mul, type Expr } from '../src/formula/tree';
import type { Case } from './compare';
import { noise, noisyArray, runOnce } from './data';

export const BASES = ['fourier', ...Object.keys(WALLS)] as Basis[];

function transformCase(basis: Basis, shape: Shape, axis: number): Case {
  const source = noisyArray(shape, 1);
  const [modes, values, product] = ['modes', 'values', 'product'].map((name) => array(name, shape, 'complex'));
  const along = { source, axis, basis };
  const operations = [
    transform({ ...along, target: modes }, 'forward'),
    transform({ ...along, target: values }, 'inverse'),
    spectral({ ...along, target: product }, noisyArray(lineShape(axis, shape[axis]), 2)),
  ];
  const name = `${basis}, ${shape.join('×')} along ${'xy'[axis]}`;
  return {
    group: 'transform',
    name,
    tolerance: 1e-6,
    planned: true,
    compute: (backend) => runOnce(backend, operations, [modes, values, product]),
  };
}

function reduceCase(shape: Shape): Case {
  const u = noisyArray(shape, 3);
  const totals = (['real', 'real', 'complex'] as const).map((type) => array('total', [1, 1, shape[2]], type));
  const operations = [
    reduce(sum(totals[0], abs2(u)), max(totals[1], formula`re(${u}) - 2`), sum(totals[2], formula`${u} + 1 + 2i`)),
  ];
  return {
    group: 'reduce',
    name: shape.join('×'),
    tolerance: 1e-6,
    planned: false,
    compute: (backend) => runOnce(backend, operations, totals),
  };
}

/** A random system whose diagonal dominates. */
export function randomSystem(shape: Shape, axis: number, periodic: boolean, seed: number): TridiagonalOperation {
  const length = shape[axis];
  const [lower, diagonal, upper, right] = [0, 1, 2, 3].map((n) => noisyArray(shape, seed + n));
  const without = (corner: number): DeviceArray =>
    array('mask', lineShape(axis, length), 'real', () =>
      Float64Array.from({ length }, (_, n) => Number(periodic || n !== corner)),
    );
  const rows = {
    lower: mul(lower, without(0)),
    diagonal: formula`${diagonal} + 3 + 3i`,
    upper: mul(upper, without(length - 1)),
  };
  return tridiagonal(array('solution', shape, 'complex'), axis, rows, right);
}

/** Lengths, batches and axes come from the seed. */
function tridiagonalCase(seed: number): Case {
  const [along, across, members] = noise(4, 100 + seed)
    .subarray(1)
    .map(Math.abs);
  const [axis, periodic, length] = [seed % 2, seed % 4 > 1, 2 + Math.floor(5000 ** along)];
  const lines = 1 + Math.floor(9 * across);
  const shape: Shape = [axis === 0 ? length : lines, axis === 0 ? lines : length, 1 + Math.floor(3 * members)];
  const system = randomSystem(shape, axis, periodic, seed);
  const name = `${shape.join('×')} along ${'xy'[axis]}${periodic ? ', periodic' : ''}`;
  return {
    group: 'solve',
    name,
    tolerance: 1e-6,
    planned: false,
    compute: (backend) => runOnce(backend, [system], [system.target]),
  };
}

function mapCase(name: string, formulas: readonly Expr[], tolerance: number): Case {
  const targets = formulas.map((each) => array('result', [500, 1, 1], each.real ? 'real' : 'complex'));
  const operations = [map(...targets.map((target, n) => [target, formulas[n]] as const))];
  return { group: 'map', name, tolerance, planned: false, compute: (backend) => runOnce(backend, operations, targets) };
}

/** Every function of the tree, on arguments inside all their domains. */
function functionCase(type: 'real' | 'complex'): Case {
  const args = [4, 5, 6].map((seed) => noisyArray([500, 1, 1], seed, type));
  const formulas = Object.entries<FunctionDefinition>(functions).flatMap(([name, { arity, real, nonlocal }]) => {
    if ((real === 'only' && type === 'complex') || nonlocal || HOST_ONLY.includes(name as Primitive)) return [];
    const positive = type === 'real' && ['sqrt', 'log', 'pow', 'acosh'].includes(name);
    const first = positive ? formula`${name === 'acosh' ? 1.5 : 0.01} + 9 * ${args[0]}^2` : formula`0.9 * ${args[0]}`;
    return name === 'im' && type === 'real'
      ? []
      : [call(name as FunctionName, ...[first, ...args.slice(1)].slice(0, arity))];
  });
  return mapCase(`every function, ${type}`, formulas, 1e-6);
}

function rotationCase(): Case {
  const angle = noisyArray([500, 1, 1], 7, 'real');
  return mapCase(
    'phase rotation, angles to 1e-6, 4 and 1024',
    [2 ** -20, 4, 1024].map((size) => formula`expm1(i * (${size} * ${angle}))`),
    3e-7,
  );
}

export const KERNEL_CASES: readonly Case[] = [
  ...BASES.flatMap((basis) => [transformCase(basis, [60, 3, 2], 0), transformCase(basis, [5, 56, 1], 1)]),
  transformCase('fourier', [1024, 2, 1], 0),
  transformCase('fourier', [3, 2 * 3 * 5 * 7, 2], 1),
  ...(
    [
      [50, 1, 1],
      [700, 1, 3],
      [300, 401, 1],
    ] as const
  ).map(reduceCase),
  ...Array.from({ length: 12 }, (_, seed) => tridiagonalCase(seed)),
  functionCase('real'),
  functionCase('complex'),
  rotationCase(),
];
