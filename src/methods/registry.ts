import { didYouMean, InputError } from '../formula/errors';
import { TERM_KINDS } from '../problem/equation';
import type { Problem } from '../problem/problem';
import { lie } from './lie';
import type { Method, Setup, Stepper } from './method';
import { strang } from './strang';

/** In order of preference: a scenario that names no method gets the first that takes it. */
export const METHODS: readonly Method[] = [strang, lie];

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
  const what = method.objection?.(problem);
  return what ? { key: 'method', what } : undefined;
}

export const takes = (method: Method, problem: Problem): boolean => !obstacle(method, problem);

export interface Prepared {
  readonly method: Method;
  readonly setup: Setup;
  readonly stepper: Stepper;
}

/** Plans the scenario's method, or says why it cannot be used and which can. */
export function prepareMethod(problem: Problem): Prepared {
  const able = METHODS.filter((each) => takes(each, problem));
  const given = problem.scenario.method ?? (able[0] ?? METHODS[0]).name;
  const { name, ...options } = typeof given === 'string' ? { name: given } : given;
  const method = METHODS.find((each) => each.name === name);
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
  return { method, ...method.prepare(problem, options) };
}
