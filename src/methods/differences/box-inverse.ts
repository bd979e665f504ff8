/** A symmetric preconditioner: the inverse of the system on the whole box, with no potential. */
import { array, arraysOf, lineShape, type DeviceArray } from '../../backend/arrays';
import { isSmooth, modeAngle, type Basis } from '../../backend/basis';
import { map, transform, tridiagonal, type Computed } from '../../backend/operations';
import { shifted, viewed, withExtent } from '../../backend/views';
import { formula } from '../../formula/template';
import { add, div, equals, mul, ZERO, type Expr } from '../../formula/tree';
import { isPeriodic } from '../../problem/domain';
import { hasWallNodes, isFixed } from './axis-mesh';
import { rowsAlong, strengthOf, sweeps, type System } from './lines';

/** Transforms along one axis, and solves along the other. Nodes between two fixed walls become odd and periodic. */
function byModes(system: System, right: DeviceArray, axis: number): Computed {
  const { tables, shape, axes, lines } = system.space;
  const isMirrored = hasWallNodes(axes[axis]);
  const count = axes[axis].points * (isMirrored ? 2 : 1);
  const basis: Basis = isMirrored || isPeriodic(axes[axis]) ? 'fourier' : 'cosine';
  const table = (name: string, value: (slot: number) => number): Expr =>
    tables.add(`${name} along ${'xy'[axis]}`, lineShape(axis, count), 'real', () =>
      Float64Array.from({ length: count }, (_, slot) => value(slot)),
    );
  const modes = array('modes', withExtent(shape, axis, count), 'complex');
  const along = { source: modes, target: modes, axis, basis };
  const side = table('side of the mirror', (slot) => (2 * slot <= count ? 1 : -1));
  const odd = formula`select(${side}, ${viewed(right, axis, 0, count)}, -${viewed(right, axis, count, count, -1)})`;
  const eigenvalue = table('eigenvalues', (slot) => 4 * Math.sin(modeAngle(basis, count, slot) / 2) ** 2);
  const rows = rowsAlong(system, 1 - axis, mul(strengthOf(system, axis), eigenvalue));
  return {
    operations: [
      ...(isMirrored ? [map([modes, odd])] : []),
      transform({ ...along, source: isMirrored ? modes : right }, 'forward'),
      tridiagonal(modes, 1 - axis, rows, div(modes, lines[1 - axis].volume)),
      transform(along, 'inverse'),
    ],
    value: mul(lines[axis].free, viewed(modes, axis, 0, shape[axis])),
  };
}

/** Without `isStiff`, sweeps are nearly exact, and cheaper than transforms. */
function onBox(system: System, right: DeviceArray, isStiff: boolean): Computed {
  const { axes, shape } = system.space;
  // Along y first: data that is uniform in y then stays exactly so.
  const usable =
    axes.length === 2 ? [1, 0].sort((a, b) => Number(isSmooth(axes[b].points)) - Number(isSmooth(axes[a].points))) : [];
  const axis = usable.find((n) => !hasWallNodes(axes[n])) ?? usable.find((n) => isStiff && axes[n].ends.every(isFixed));
  if (axis !== undefined) return byModes(system, right, axis);
  const swept = array('swept', shape, 'complex');
  return { operations: sweeps(system, swept, right), value: swept };
}

/** `right` is zero wherever the mesh is not free. */
export function boxInverse(given: System, right: DeviceArray, isStiff: boolean): Computed {
  const { space } = given;
  const { volume, free, faces, walls } = space.mesh;
  const isUniform = (intake: Expr, axis: number): boolean =>
    arraysOf(intake).every(({ shape }) => shape[1 - axis] === 1);
  const system = {
    ...given,
    rate: ZERO,
    intake: given.intake?.map((intake, axis) => (isUniform(intake, axis) ? intake : ZERO)),
  };
  if (!space.isCut) return onBox(system, right, isStiff);

  const links = faces.map((face, axis) => add(face, shifted(face, axis, -1), walls[axis]));
  if (!equals(walls[0], 0)) {
    // A cell beside a Dirichlet wall is held far harder than one in the open box.
    const scale = formula`sqrt(4 / max(4, ${add(...links)}))`;
    const scaled = array('scaled', space.shape, 'complex');
    const { operations, value } = onBox(system, scaled, isStiff);
    return { operations: [map([scaled, mul(scale, right)]), ...operations], value: mul(free, scale, value) };
  }
  // A sliver of a cell answers far more readily than a whole one; the difference of the diagonals adds that.
  const [own, whole] = [
    add(volume, formula`1 - ${free}`, ...links.map((link, axis) => mul(strengthOf(system, axis), link))),
    add(1, ...links.map((_, axis) => mul(2, strengthOf(system, axis)))),
  ];
  const { operations, value } = onBox(system, right, isStiff);
  return {
    operations,
    value: formula`${free} * (${value} + select(${volume} - 1, 0, 1 / ${own} - 1 / ${whole}) * ${right})`,
  };
}
