/** The benchmark: the same suite in Node and in a page. */
import { TooLarge, type Backend } from '../backend/backend';
import { cpuBackend } from '../backend/cpu/backend';
import { InputError } from '../formula/errors';
import { relativeDistance } from '../run/frame';
import { chooseBackend, type BackendOptions, type Platform } from '../run/platform';
import { VERSIONS } from '../run/summary';
import { accurateMethods, TARGET, timeToError } from './accuracy';
import { CASES, copy, strangSquare, type Case } from './cases';
import { FORMAT, type Accuracy, type Benchmark, type TimedCase } from './result';
import { race } from './timing';

export interface BenchOptions extends BackendOptions {
  /** Only the cases whose names hold this. */
  readonly only?: string;
  /** Ends the suite after the case in hand. */
  readonly signal?: { readonly aborted: boolean };
  /** Receives the report, a line at a time. */
  onLine?(text: string): void | Promise<void>;
}

const TOLERANCES = { single: 1e-5, double: 1e-11 };
const CHECKED_STEPS = 2;
const SIZES = [256, 512, 1024, 2048, 4096, 8192];
/** The sizes stop before a step would take longer than this many seconds. */
const LONGEST_STEP = 3;
const ROUND_TIME = 150;

export async function timeCase(
  subject: Case,
  tested: Backend,
  reference: Backend,
  copyBandwidth: number | null,
): Promise<TimedCase> {
  const started = performance.now();
  const loaded = await subject.load(tested);
  try {
    const setupSeconds = (performance.now() - started) / 1000;
    await loaded.work(CHECKED_STEPS);
    const twin = await subject.load(reference);
    const wanted = await twin.work(CHECKED_STEPS).then(twin.result).finally(twin.dispose);
    const difference = relativeDistance(await loaded.result(), wanted);

    // What opens and closes a run of steps drops out of the difference between a long run and a short one.
    const counts = new Map<number, { dispatches: number; bytes: number }>();
    const counted = async (times: number): Promise<void> => {
      const before = loaded.machine.traffic;
      await loaded.work(times);
      const after = loaded.machine.traffic;
      if (before && after)
        counts.set(times, { dispatches: after.dispatches - before.dispatches, bytes: after.bytes - before.bytes });
    };
    const [nanoseconds] = await race([counted], subject.points, ROUND_TIME, 3);
    const longest = Math.max(...counts.keys());
    if (longest === 1) await counted(2);
    const each = (what: 'dispatches' | 'bytes'): number | null =>
      counts.size === 0
        ? null
        : (counts.get(Math.max(longest, 2))![what] - counts.get(1)![what]) / (Math.max(longest, 2) - 1);
    const bytes = each('bytes');
    return {
      name: subject.name,
      plan: /Strang|FFT/.test(subject.name) ? (loaded.machine.plan ?? null) : null,
      nanoseconds,
      dispatches: each('dispatches'),
      bytes,
      bandwidthShare: bytes && copyBandwidth && bytes / (nanoseconds.median * subject.points * 1e-9) / copyBandwidth,
      setupSeconds,
      difference: Number.isFinite(difference) ? difference : null,
      pass: difference <= TOLERANCES[tested.precision],
    };
  } finally {
    loaded.dispose();
  }
}

export const figure = (value: number | null): string => (value === null ? '' : `${Number(value.toPrecision(3))}`);

const WIDTHS = [38, 11, 9, 14, 11, 12, 8, 9, 0];
const line = (...cells: string[]): string =>
  cells
    .map((cell, n) => cell.padEnd(WIDTHS[n]))
    .join(' ')
    .trimEnd();

function caseLine(points: number, timed: TimedCase): string {
  const { name, plan, nanoseconds, dispatches, bytes, bandwidthShare, setupSeconds, difference, pass } = timed;
  const check = `${pass ? '' : 'WRONG: '}${difference?.toExponential(0) ?? 'not finite'}`;
  const share = bandwidthShare === null ? '' : `${figure(100 * bandwidthShare)}%`;
  const spread = `${figure(nanoseconds.least)}-${figure(nanoseconds.most)}`;
  return line(
    name,
    plan ?? '',
    figure(nanoseconds.median),
    spread,
    figure(dispatches),
    figure(bytes && bytes / points),
    share,
    figure(setupSeconds),
    check,
  );
}

export async function benchmarkOn(
  platform: Platform,
  { only = '', signal, onLine, ...options }: BenchOptions,
): Promise<Benchmark> {
  const isChosen = (name: string): boolean => name.toLowerCase().includes(only.toLowerCase());
  const [others, squares] = [CASES, SIZES.map((size) => strangSquare(size))].map((all) =>
    all.filter(({ name }) => isChosen(name)),
  );
  const methods = accurateMethods().filter((name) => isChosen(`time to error, ${name}`));
  if (others.length + squares.length + methods.length === 0)
    throw new InputError(`--only: no case's name holds "${only}". Try Strang, FFT or error.`);
  const backend = options.backend ?? ((await platform.gpu(true)) ? 'gpu' : 'auto');
  if (!options.backend && backend === 'auto') await onLine?.('No WebGPU adapter was found, so this times the CPU.');
  const tested = await chooseBackend({ ...options, backend }, platform);
  const { adapter, precision, kind, limits = {} } = tested;
  const cpu = cpuBackend(platform);
  const reference = kind === 'cpu' ? cpuBackend({ ...platform, simd: false }) : cpu;
  await onLine?.(`${adapter}, ${precision} precision, in ${platform.name}`);

  const copied = copy(kind === 'cpu' || adapter.includes('software') ? 2 ** 21 : 2 ** 23);
  const { bytes, nanoseconds } =
    kind === 'gpu' ? await timeCase(copied, tested, cpu, null) : { bytes: null, nanoseconds: null };
  const copyBandwidth = bytes && bytes / (nanoseconds!.median * copied.points * 1e-9);
  if (copyBandwidth) await onLine?.(`A kernel that only copies moves ${figure(copyBandwidth / 1e9)} GB/s.`);

  const cases: TimedCase[] = [];
  const time = async (subject: Case): Promise<void> => {
    if (cases.length === 0)
      await onLine?.(
        `\n${line('a step of', 'plan', 'ns/point', 'range', 'dispatches', 'bytes/point', 'of copy', 'set-up s', 'from the CPU')}`,
      );
    cases.push(await timeCase(subject, tested, reference, copyBandwidth));
    await onLine?.(caseLine(subject.points, cases.at(-1)!));
  };
  for (const subject of squares) {
    if (signal?.aborted || (cases.at(-1)?.nanoseconds.median ?? 0) * subject.points * 1e-9 > LONGEST_STEP) break;
    try {
      await time(subject);
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      await onLine?.(`${subject.name} does not fit: ${error.message}.`);
      break;
    }
  }
  for (const subject of others) if (!signal?.aborted) await time(subject);

  const accuracy: Accuracy[] = [];
  for (const method of methods) {
    if (signal?.aborted) break;
    if (accuracy.length === 0)
      await onLine?.(
        `\n${line(`a pulse to an error of ${TARGET}`, 'points', 'steps', 'seconds', 'set-up s', 'error')}`,
      );
    const found = await timeToError(method, tested, cpu);
    accuracy.push(found);
    const error = `${found.pass ? '' : 'MISSED: '}${found.error?.toExponential(1) ?? 'none'}`;
    await onLine?.(
      line(method, `${found.points}`, `${found.steps}`, figure(found.seconds), figure(found.setupSeconds), error),
    );
  }
  const date = new Date().toISOString();
  return {
    format: FORMAT,
    version: VERSIONS.townes,
    date,
    adapter,
    backend: kind,
    precision,
    browser: platform.name,
    limits,
    copyBandwidth,
    cases,
    accuracy,
  };
}
