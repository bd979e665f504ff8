import { InputError } from '../formula/errors';
import { parseScenario } from '../problem/scenario';
import type { Scenario } from '../problem/schema';
import type { Units } from '../problem/units';
import type { Measurement } from './diagnostics';
import type { GrowthMemory } from './growth';
import type { ScheduleMemory } from './schedule';
import type { SolverMemory } from './solver';
import type { Outcome, Summary } from './summary';
import type { Findings } from './verdict';

/** How far a run has come. */
export interface Course {
  time: number;
  steps: number;
  /** The last one taken. */
  step: number | null;
  zooms: { count: number; peak: number };
  ending?: { outcome: Outcome; warning?: string };
  latest: Measurement;
  /** How many rows and frames it has put out, and the time of the last of each. */
  written: Record<'sample' | 'frame', { count: number; time: number }>;
  seconds: { setup: number; stepping: number };
}

/** All that a run needs to go on as if it had never stopped. docs/results.md describes its file. */
export interface Checkpoint extends Pick<
  Summary,
  'backend' | 'precision' | 'adapter' | 'plan' | 'method' | 'versions'
> {
  readonly scenario: Scenario;
  readonly units: Units;
  /** Whether the nodes move. */
  readonly moves?: boolean;
  readonly course: Course;
  readonly schedule: ScheduleMemory;
  readonly growth: GrowthMemory;
  readonly findings: Findings;
  readonly solver: SolverMemory;
}

/** The keys that may change on resuming. The others would make it a different run. */
const CHANGEABLE = /^\s*(time\.end|output|stop|title|description)\b/;

export function resumedScenario({ scenario, method }: Checkpoint, settings: readonly string[]): Scenario {
  const refused = settings.find((setting) => !CHANGEABLE.test(setting));
  if (refused !== undefined) {
    throw new InputError(
      `--set ${refused}: a resumed run can change only time.end, output, stop and its title. For other changes, start a new run with initial: { file: FOLDER }.`,
    );
  }
  return parseScenario({ ...scenario, method: scenario.method ?? method }, settings);
}
