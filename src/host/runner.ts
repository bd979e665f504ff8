/** The page's half of `--browser`: it runs the job, and posts its output to Node. */
import { InputError } from '../formula/errors';
import type { Scenario } from '../problem/schema';
import { startOn, type StartOptions } from '../run/entry';
import type { BackendOptions } from '../run/platform';
import { complete } from '../run/simulation';
import { pagePlatform } from './page';
import { encodeMessages, type Message } from './wire';

/** Small messages travel together, at most this many milliseconds late. */
const PATIENCE = 200;

async function runJob(scenario: Scenario, options: BackendOptions, address: string): Promise<void> {
  const signal = { aborted: false };
  const waiting: Message[] = [];
  let lastPost = 0;
  const send = async (message: Message): Promise<void> => {
    if (waiting.at(-1)?.kind === 'progress') waiting.pop();
    waiting.push(message);
    if (['sample', 'progress'].includes(message.kind) && performance.now() - lastPost < PATIENCE) return;
    const reply = await fetch(address, { method: 'POST', body: encodeMessages(waiting.splice(0)) });
    signal.aborted = (await reply.text()) === 'stop';
    lastPost = performance.now();
  };
  const observed: StartOptions = {
    ...options,
    onStart: (status) => send({ kind: 'start', status }),
    onProgress: (status) => send({ kind: 'progress', status }),
    onSample: (sample) => send({ kind: 'sample', sample }),
    onFrame: (frame) => send({ kind: 'frame', frame }),
  };
  try {
    await send({ kind: 'result', result: await complete(await startOn(pagePlatform, scenario, observed), signal) });
  } catch (error) {
    await send({ kind: 'error', message: (error as Error).message, isInput: error instanceof InputError });
  }
}

Object.assign(globalThis, { runJob });
