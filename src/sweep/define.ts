/** Turns what the user asked for into a sweep's definition, or refuses it before anything is written. */
import { InputError } from '../formula/errors';
import { loadData, type Reader } from '../io/data';
import { referencesOf } from '../problem/data';
import type { Scenario } from '../problem/schema';
import { planJob } from '../run/job';
import { checkBackendOptions, type BackendOptions } from '../run/platform';
import { hashOf, runSettings, type Definition } from './definition';
import { ifSound, scenarioOf } from './member';
import { choicesOf, numberOf, readVariations, type Choice, type Variation } from './vary';

export interface DefiningOptions extends BackendOptions {
  /** Each is `key.path=a,b,c`, where `from:to:count` stands for equally spaced values. */
  readonly vary: readonly string[];
  /** Find where the outcome changes along the first key. */
  readonly bisect?: boolean;
  /** How closely; by default to a ten-thousandth of the largest value. */
  readonly within?: number;
  readonly verify?: boolean;
  readonly browser?: boolean;
}

/** So many members are looked at, spread over the sweep, before it is refused as a whole. */
const SAMPLE = 61;

function widthOf({ bisect, within }: DefiningOptions, { values }: Variation): number | undefined {
  if (!bisect && within !== undefined) throw new InputError('--within: it is for --bisect. Add that, or remove this.');
  if (!bisect) return undefined;
  const size = values.reduce((most, value) => Math.max(most, Math.abs(numberOf(value)!)), 0);
  if (within === undefined || (within >= 1e-12 * size && Number.isFinite(within))) return within ?? 1e-4 * size;
  throw new InputError(`--within: should be a number of at least ${1e-12 * size}, not ${within}.`);
}

/** A value that cannot run fails its own members. If no member can run, the fault is the sweep's. */
function refuseIfNoneRuns(choices: readonly Choice[], plan: (choice: Choice) => unknown): void {
  // Multiples of the golden ratio keep out of step with every list's length.
  const spread = (n: number): Choice => choices[Math.floor(((n * 0.6180339887) % 1) * choices.length)];
  const sample = choices.length <= SAMPLE ? choices : Array.from({ length: SAMPLE }, (_, n) => spread(n));
  if (!sample.some((choice) => ifSound(() => plan(choice)))) plan(choices[0]);
}

/** With the data files that the members read, by their hashes. */
export function define(
  scenario: Scenario,
  options: DefiningOptions,
  read: Reader,
): { definition: Definition; inputs: Map<string, Uint8Array> } {
  checkBackendOptions(options);
  const vary = readVariations([options.vary ?? []].flat(), scenario, options.bisect ?? false);
  const bisect = widthOf(options, vary[0]);
  const choices = choicesOf(vary);

  const hashes = new Map<string, string>();
  const inputs = new Map<string, Uint8Array>();
  const record: Reader = (path) => {
    const content = hashes.has(path) ? inputs.get(hashes.get(path)!) : read(path);
    if (content && !hashes.has(path)) inputs.set(hashes.set(path, hashOf(content)).get(path)!, content);
    return content;
  };
  refuseIfNoneRuns(choices, (choice) => {
    const member = scenarioOf({ scenario, vary }, choice);
    return planJob(member, loadData(member, record));
  });
  const seen = new Set<string>();
  for (const choice of /file/.test(JSON.stringify([scenario, vary])) ? choices : []) {
    ifSound(() => {
      const member = scenarioOf({ scenario, vary }, choice);
      const references = JSON.stringify(referencesOf(member));
      if (seen.has(references)) return;
      seen.add(references);
      loadData(member, record);
    });
  }
  const files = Object.fromEntries([...hashes].sort());
  return { definition: { scenario, vary, settings: runSettings.parse(options), bisect, files }, inputs };
}
