import type { Precision } from '../backend/backend';
import { InputError } from '../formula/errors';
import { parseFormula } from '../formula/parse';
import { constant, evaluate } from '../formula/tree';
import { chooseMethod } from '../methods/registry';
import { readProblem } from '../problem/problem';
import { parseScenario } from '../problem/scenario';
import type { Scenario } from '../problem/schema';
import { examples } from '../run/catalogue';
import type { Sample } from '../run/diagnostics';
import { startOn } from '../run/entry';
import type { Frame } from '../run/frame';
import { chooseBackend, type BackendOptions, type Platform } from '../run/platform';
import { complete } from '../run/simulation';
import { FACTS } from './facts';
import { MEASURES, type Argument, type Recording } from './measures';
import { papers, type Check, type Paper } from './paper';

export interface CheckResult {
  readonly label: string;
  /** With `bound`, the most that is allowed. */
  readonly expected: number;
  /** Null if the run did not give it. */
  readonly obtained: number | null;
  readonly tolerance: number | 'bound';
  /** Whether the paper prints the expected value; if not, it is a reference value. */
  readonly published: boolean;
  readonly pass: boolean;
  readonly precision: Precision;
}

export interface Reproduction {
  readonly papers: readonly {
    readonly name: string;
    readonly citation: string;
    readonly checks: readonly CheckResult[];
  }[];
}

export interface ReproduceOptions extends BackendOptions {
  /** A paper's name, or the start of one. By default, all. */
  readonly paper?: string;
  /** Only each paper's quickest checks. */
  readonly quick?: boolean;
  onCheck?(paper: string, result: CheckResult): void;
}

/** Pairs of f32 keep no bound that is below this. */
const GPU_FLOOR = 1e-10;

const ON_CPU = 'backend=cpu';

class Reproducer {
  private readonly recordings = new Map<string, Recording>();

  constructor(
    private readonly paper: Paper,
    private readonly platform: Platform,
    private readonly options: BackendOptions,
  ) {}

  private recipe(name: string): { source: string | Scenario; settings: string[] } {
    const { runs, scenarios } = this.paper;
    if (!runs[name])
      return {
        source: (scenarios[name] as Scenario) ?? examples().find((each) => each.name === name)!.text,
        settings: [],
      };
    const [base, ...settings] = runs[name];
    const inherited = this.recipe(base);
    return { ...inherited, settings: [...inherited.settings, ...settings] };
  }

  private async record(name: string, options: BackendOptions): Promise<Recording> {
    const { source, settings } = this.recipe(name);
    const scenario = parseScenario(
      source,
      settings.filter((setting) => setting !== ON_CPU),
    );
    const chosen: BackendOptions =
      settings.includes(ON_CPU) || options.backend === 'cpu' || chooseMethod(readProblem(scenario)).method.cpuOnly
        ? { backend: 'cpu' }
        : options;
    const key = JSON.stringify([scenario, chosen.backend, chosen.precision]);
    if (!this.recordings.has(key)) {
      const [rows, frames]: [Sample[], Frame[]] = [[], []];
      const observer = {
        onSample: (row: Sample) => void rows.push(row),
        onFrame: (frame: Frame) => void frames.push(frame),
      };
      const { summary } = await complete(await startOn(this.platform, scenario, { ...chosen, ...observer }));
      this.recordings.set(key, { scenario, summary, rows, frames });
    }
    return this.recordings.get(key)!;
  }

  /** A run that broke down gives no figures, but may be asked whether it did, or was refused or warned of. */
  private async probe(
    [run, measure, ...given]: readonly (string | number)[],
    options: BackendOptions,
  ): Promise<number> {
    if (run === 'fact') return FACTS[measure](...(given as never[]));
    if (measure === 'says') {
      const words = await this.record(`${run}`, options).then(
        ({ summary }) => [summary.outcome, ...summary.warnings].join(' '),
        (error: Error) => (error instanceof InputError ? `refused ${error.message}` : Promise.reject(error)),
      );
      return Number(given.every((word) => words.includes(`${word}`)));
    }
    const args: Argument[] = [];
    for (const each of given)
      args.push(typeof each === 'string' && each in this.paper.runs ? await this.record(each, options) : each);
    const recording = await this.record(`${run}`, options);
    if (measure !== 'highest' && !['completed', 'collapsed'].includes(recording.summary.outcome)) return NaN;
    return Number(
      (MEASURES[measure as keyof typeof MEASURES] as (...all: Argument[]) => unknown)(recording, ...args) ?? NaN,
    );
  }

  private async obtain({ quantity, of = {}, label }: Check, options: BackendOptions): Promise<number> {
    if (typeof quantity !== 'string') return this.probe(quantity, options);
    const values = new Map<string, number>();
    for (const [name, probe] of Object.entries(of)) values.set(name, await this.probe(probe, options));
    if ([...values.values()].some((value) => !Number.isFinite(value))) return NaN;
    const scope = { dimensions: 1, names: [...values.keys()], resolve: (name: string) => constant(values.get(name)!) };
    return evaluate(parseFormula({ key: label, text: quantity }, scope)).re;
  }

  async check(check: Check, wanted: Precision): Promise<CheckResult> {
    const { label, published } = check;
    const precision = check.single ? wanted : this.paper.precision === 'double' ? 'double' : wanted;
    const own = precision === 'single' && Object.keys(check.single ?? {}).length > 0 ? check.single! : check;
    const floor = this.options.backend === 'gpu' && precision === 'double' ? GPU_FLOOR : -Infinity;
    const { within = 0 } = own;
    const below = own.below !== undefined && own.below > 0 ? Math.max(own.below, floor) : own.below;
    const expected = below ?? check.expected!;
    const tolerance = typeof within === 'number' ? within : (Math.abs(expected) * parseFloat(within)) / 100;
    const obtained = await this.obtain(check, { ...this.options, precision });
    const pass = below === undefined ? Math.abs(obtained - expected) <= tolerance : obtained <= below;
    return {
      label,
      expected,
      obtained: Number.isFinite(obtained) ? obtained : null,
      tolerance: below === undefined ? tolerance : 'bound',
      published,
      pass,
      precision,
    };
  }
}

export async function reproduceOn(
  platform: Platform,
  { paper: wanted, quick, onCheck, ...given }: ReproduceOptions,
): Promise<Reproduction> {
  const chosen = papers(wanted);
  const { kind, precision } = await chooseBackend(given, platform);
  const results = [];
  for (const paper of chosen) {
    const reproducer = new Reproducer(paper, platform, { ...given, backend: kind });
    const checks: CheckResult[] = [];
    for (const check of paper.checks.filter((each) => (each.quick || !quick) && (each.only ?? kind) === kind)) {
      checks.push(await reproducer.check(check, precision));
      onCheck?.(paper.name, checks.at(-1)!);
    }
    results.push({ name: paper.name, citation: paper.citation, checks });
  }
  return { papers: results };
}
