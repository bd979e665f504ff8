/** How a scenario was read, and what would run, in words. */
import { PLAN_NAMES } from '../backend/backend';
import { DEFAULT_TARGET, planPrograms } from '../backend/gpu/planner';
import { print } from '../formula/print';
import { add, equals } from '../formula/tree';
import { TERM_KINDS, termsOf, type FieldEquation } from '../problem/equation';
import type { Problem } from '../problem/problem';
import type { Job } from './job';
import { brief } from './verdict';

const section = (title: string, lines: readonly string[]): string =>
  [title, ...lines.map((line) => `  ${line}`)].join('\n');

function describeEquation(equation: FieldEquation): string {
  const { name } = equation.field;
  const width = Math.max(0, ...equation.terms.map((term) => term.written.length));
  return section(
    `Equation for ${name}, read as ${equation.drag ? `i ${name}_tt + (${print(equation.drag)}) ` : ''}${name}_t = L ${name} + i g ${name} + R`,
    [
      `L ${name} = ${print(termsOf(equation, 'linear'))}`,
      `g = ${print(add(equation.phase, equation.gain))}`,
      `R = ${print(equation.rest)}`,
      ...equation.terms.map(({ written, kind }) => `  ${written.padEnd(width)}  is ${TERM_KINDS[kind]}`),
    ],
  );
}

function describeInvariants({ invariants: { massConserved, energy, momenta }, fields, equations }: Problem): string {
  const state = (conserved: boolean): string => (conserved ? 'conserved' : 'not conserved');
  const total = (term: (name: string) => string): string =>
    fields
      .map(({ name }, n) =>
        !energy || energy.weights[n] === 1 ? term(name) : `${brief(energy.weights[n])}*${term(name)}`,
      )
      .join(' + ');
  const lines = [`mass (${state(massConserved)}): ∫ ${fields.map(({ name }) => `|${name}|^2`).join(' + ')}`];
  if (!energy)
    return section('Invariants', [
      ...lines,
      'energy and momentum: this equation has none of a form that Townes derives',
    ]);
  const isPolynomial = energy.potential.size < 200;
  const potential = equals(energy.potential, 0)
    ? ''
    : isPolynomial
      ? ` + ${print(energy.potential)}`
      : ` - G, where G' = ${print(equations[0].phase)}, by quadrature`;
  return section('Invariants', [
    ...lines,
    `energy (${state(energy.conserved)}): ∫ ${total((name) => `re(conj(${name})*i*L ${name})`)}${[potential, ...energy.slopes.map(({ coefficient, of, axis }) => ` + ${brief(coefficient)}*d${'xy'[axis]}(${print(of)})^2`)].join('').replaceAll('+ -', '- ')}`,
    ...momenta.map(
      ({ axis, conserved }) =>
        `momentum along ${'xy'[axis]} (${state(conserved)}): ∫ ${total((name) => `im(conj(${name})*${name}_${'xy'[axis]})`)}`,
    ),
  ]);
}

export function describeProblem(problem: Problem): string {
  const axes = problem.axes.map(({ name, from, to, points, ends }) => {
    const walls = [...new Set(ends.map((end) => end.kind))].join(' and ');
    return `${name} in [${brief(from)}, ${brief(to)}], ${points} points, ${walls}`;
  });
  const { start, end, step } = problem.time;
  const domain = section('Domain', [...axes, `t from ${brief(start)} to ${brief(end)}, step ${print(step)}`]);
  return [...problem.equations.map(describeEquation), describeInvariants(problem), domain].join('\n\n');
}

export function describePlan({ method, programs }: Job): string {
  const plans = PLAN_NAMES.map((plan) => {
    const lines = [...planPrograms(programs, plan, DEFAULT_TARGET)].flatMap(([{ name }, { kernels }]) => {
      const labels = kernels.map(({ label }) =>
        label.replace(/: stage (\d+) of (\d+).*/, (_, stage, of) => (stage === '1' ? `: ${of} stages` : ': later')),
      );
      const shown = labels.filter((label) => !label.endsWith(': later')).map((label) => `  ${label}`);
      return [`${name}: ${kernels.length} dispatch${kernels.length === 1 ? '' : 'es'}`, ...shown];
    });
    const where =
      plan === 'staged'
        ? 'as a software adapter likes them'
        : "as a hardware GPU likes them, within WebGPU's default limits";
    return section(`Kernels ${where} (--plan ${plan})`, lines);
  });
  return [section(`Method: ${method.name}, order ${method.order}`, [method.summary]), ...plans].join('\n\n');
}
