/** The verdict, the read-outs, and the check against the CPU. */
import { proxy } from 'comlink';
import { brief, LIMITS } from '../workbench';
import { element, setText } from './dom';
import { engine } from './session';
import { reported, state, update, watch } from './state';

const duration = (seconds: number): string =>
  seconds < 100
    ? `${Math.ceil(seconds)} s`
    : seconds < 6000
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;

function showVerdict(): void {
  const { report, waiting, isReplay } = state;
  element('trust').className = !report || waiting ? '' : report.status.warnings.length > 0 ? 'doubtful' : 'trusted';
  element<HTMLButtonElement>('check').disabled = !report?.status.steps || isReplay || report.status.backend === 'cpu';
  if (!report || waiting) {
    for (const id of ['warnings', 'checked', 'time', 'peak', 'steps', 'speed', 'adapter']) setText(id, '');
    return setText('verdict', waiting ?? '');
  }
  const { status, isPlaying, stepsPerSecond, secondsLeft } = report;
  const { outcome, time, end, trustedUntil, sample, adapter, precision, warnings } = status;
  const phase = outcome ? `${outcome[0].toUpperCase()}${outcome.slice(1)}` : isPlaying ? 'Running' : 'Paused';
  const isWhole =
    trustedUntil >= sample.t && (warnings.length === 0 || !['diverged', 'device-lost'].includes(outcome!));
  setText(
    'verdict',
    `${phase}: trusted ${!isWhole ? `until t = ${brief(trustedUntil)}` : outcome ? 'to the end' : 'so far'}`,
  );
  setText('warnings', warnings.join('\n'));
  setText('time', `${brief(time)} of ${brief(end)}`);
  setText('peak', brief(sample.peak));
  setText('steps', `${status.steps}`);
  setText(
    'speed',
    isReplay
      ? 'a stored run'
      : `${Number(stepsPerSecond.toPrecision(2))} steps/s${outcome || !Number.isFinite(secondsLeft) ? '' : `, ${duration(secondsLeft)} left`}`,
  );
  setText('adapter', `${adapter}, ${precision}`);
  element('adapter').classList.toggle('software', adapter.includes('software'));
}

async function checkOnCpu(): Promise<void> {
  await engine().pause();
  const { running, report } = state;
  const distance = await engine().checkOnCpu(
    proxy((share) => setText('checked', `Checking… ${Math.floor(100 * share)}%`)),
  );
  if (running !== state.running) return;
  const advice = distance! > LIMITS.ripple ? ' Rounding matters here: choose double precision.' : '';
  setText(
    'checked',
    distance === undefined
      ? 'The CPU did not reach this time.'
      : `At t = ${brief(report!.status.time)} the CPU differs by ${distance.toExponential(1)}.${advice}`,
  );
}

export function mountPanel(): void {
  watch(['report', 'waiting'], showVerdict);
  watch(['notice'], () => {
    setText('notice', state.notice ?? '');
    element('notice-bar').hidden = !state.notice;
  });
  element('dismiss').onclick = (): void => update({ notice: undefined });
  element('check').onclick = reported(checkOnCpu);
}
