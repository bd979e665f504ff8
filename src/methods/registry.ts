import { didYouMean, InputError } from '../formula/errors';
import { TERM_KINDS } from '../problem/equation';
import type { Problem } from '../problem/problem';
import { validate } from '../problem/validate';
import { adi } from './differences/adi';
import { compact } from './differences/compact';
import { crankNicolson } from './differences/crank-nicolson';
import { eightPoint } from './differences/eight-point';
import { leapfrog } from './differences/leapfrog';
import { movingMesh } from './differences/moving-mesh';
import { extrapolated, threeLevel } from './differences/multilevel';
import { relaxation } from './differences/relaxation';
import { combined, rosenbrock } from './differences/rosenbrock';
import { theta } from './differences/theta';
import { reproducingKernel } from './kernel/reproducing-kernel';
import type { Method, Plan } from './method';
import { extrapolation, richardsonOption } from './richardson';
import { ak4 } from './spectral/ak4';
import { blanesMoan } from './spectral/blanes-moan';
import { gfdtd } from './spectral/gfdtd';
import { imex3, imex4 } from './spectral/imex';
import { integratingFactor } from './spectral/integrating-factor';
import { lie } from './spectral/lie';
import { midpoint } from './spectral/midpoint';
import { rungeKutta } from './spectral/runge-kutta';
import { strang } from './spectral/strang';
import { waveOperator } from './spectral/wave-operator';
import { yoshida4, yoshida6, yoshida8 } from './spectral/yoshida';

/** In order of preference: a scenario that names no method gets the first that takes it. */
export const METHODS: readonly Method[] = [
  strang,
  blanesMoan,
  yoshida4,
  yoshida6,
  yoshida8,
  ak4,
  lie,
  relaxation,
  crankNicolson,
  adi,
  integratingFactor,
  imex4,
  imex3,
  rungeKutta,
  gfdtd,
  waveOperator,
  midpoint,
  compact,
  theta,
  threeLevel,
  extrapolated,
  rosenbrock,
  combined,
  leapfrog,
  eightPoint,
  movingMesh,
  reproducingKernel,
];

/** The first thing in the problem that the method cannot take, with its key in the scenario. */
function obstacle(method: Method, problem: Problem): { key: string; what: string } | undefined {
  for (const { key, terms } of problem.equations) {
    const term = terms.find(({ kind }) => !method.accepts.terms.includes(kind));
    if (term) return { key, what: `the term ${term.written}, ${TERM_KINDS[term.kind]}` };
  }
  for (const { name, ends } of problem.axes) {
    const end = ends.find(({ kind }) => !method.accepts.boundaries.includes(kind));
    if (end) return { key: `domain.${name}.boundary`, what: `the boundary "${end.kind}"` };
  }
  if (problem.polygon && !method.accepts.boundaries.includes('polygon'))
    return { key: 'domain.polygon', what: 'a polygon' };
  if (problem.time.tolerance && !method.accepts.tolerance) return { key: 'time.tolerance', what: 'a tolerance' };
  if (problem.zoom && !method.accepts.zoom) return { key: 'zoom', what: 'a zoom' };
  if (problem.zoom && problem.axes.some(({ ends }) => ends.some(({ kind }) => kind === 'absorbing'))) {
    return { key: 'zoom', what: 'a zoom with absorbing boundaries (a zoom fades the edges itself, so remove them)' };
  }
  const what = method.objection?.(problem);
  return what ? { key: 'method', what } : undefined;
}

export const takes = (method: Method, problem: Problem): boolean => !obstacle(method, problem);

export interface Prepared extends Plan {
  readonly method: Method;
}

/** The scenario's method and its options. It says why it cannot be used and which can. */
export function chooseMethod(problem: Problem): { method: Method; options: unknown } {
  const able = METHODS.filter((each) => takes(each, problem));
  const given = problem.scenario.method ?? (able[0] ?? METHODS[0]).name;
  const { name, richardson, ...options }: { name: string; richardson?: unknown } =
    typeof given === 'string' ? { name: given } : given;
  const method = METHODS.find((each) => each.name === name.trim().toLowerCase());
  if (!method) {
    const names = METHODS.map((each) => each.name);
    throw new InputError(
      `method: unknown method "${name}".${didYouMean(name, names)} The methods are ${names.join(', ')}.`,
    );
  }
  const found = obstacle(method, problem);
  if (found) {
    const wayOut =
      able.length > 0
        ? `Set "method" to one that can: ${able.map((each) => each.name).join(', ')}.`
        : 'No other method takes this scenario either; "townes methods" lists what each takes.';
    throw new InputError(`${found.key}: ${name} cannot take ${found.what}. ${wayOut}`);
  }
  const refines = validate(richardsonOption, richardson, ['method', 'richardson']);
  return { method: refines ? extrapolation(method, refines) : method, options };
}
