import { toTex } from '../formula/tex';
import { evaluate, T } from '../formula/tree';
import { METHODS, takes } from '../methods/registry';
import type { DataSets } from '../problem/data';
import type { BoundaryKind } from '../problem/domain';
import { Names, PEAK } from '../problem/names';
import type { Point } from '../problem/polygon';
import type { Problem } from '../problem/problem';
import type { Scenario } from '../problem/schema';
import { planJob } from './job';

/** What a page shows of a scenario before it runs. */
export interface Outline {
  readonly scenario: Scenario;
  /** As TeX. */
  readonly equations: readonly string[];
  /** The names of x, y and t. */
  readonly variables: readonly string[];
  readonly fields: readonly string[];
  readonly axes: readonly {
    readonly from: number;
    readonly to: number;
    readonly points: number;
    readonly walls: readonly BoundaryKind[];
  }[];
  /** In the scenario's order. */
  readonly corners: readonly Point[];
  readonly method: string;
  /** Those that take it. */
  readonly methods: readonly string[];
  readonly points: number;
  readonly steps: number;
}

export function outline(scenario: Scenario, data: DataSets): Outline {
  const { problem, method } = planJob(scenario, data);
  const names = new Names(scenario, data);
  return {
    scenario,
    equations: [scenario.equation].flat().map((text) =>
      names
        .sidesOf(text)
        .map((side) => toTex(side, names.variables))
        .join(' = '),
    ),
    variables: names.variables,
    fields: problem.fields.map(({ name }) => name),
    axes: problem.axes.map(({ from, to, points, ends }) => ({ from, to, points, walls: ends.map(({ kind }) => kind) })),
    corners:
      scenario.domain.polygon?.vertices.map(([x, y]) => [names.number('corner', x), names.number('corner', y)]) ?? [],
    method: method.name,
    methods: METHODS.filter((each) => takes(each, problem)).map(({ name }) => name),
    points: problem.axes.reduce((total, { points }) => total * points, 1),
    steps: likelySteps(problem),
  };
}

/** A step that is a formula is taken at the start, for a peak of 1. */
function likelySteps({ time: { start, end, step } }: Problem): number {
  return (
    (end - start) /
    Math.abs(
      evaluate(step, [
        [PEAK, 1],
        [T, start],
      ]).re,
    )
  );
}
