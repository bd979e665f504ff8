/** The page's half of `--browser`: it runs the job, and posts its output to Node. */
import { benchmarkOn } from '../bench/suite';
import { InputError } from '../formula/errors';
import { pack, unpack } from '../io/pack';
import { runOn, type Order } from '../run/entry';
import { pagePlatform } from './page';
import type { Message, Task } from './wire';

/** Small messages travel together, at most this many milliseconds late. */
const PATIENCE = 200;

async function runTask(address: string): Promise<void> {
  const task = unpack<Task>(new Uint8Array(await (await fetch(address)).arrayBuffer()));
  const signal = { aborted: false };
  const waiting: Message[] = [];
  let lastPost = 0;
  const send = async (message: Message): Promise<void> => {
    if (waiting.at(-1)?.kind === 'progress') waiting.pop();
    waiting.push(message);
    if (['sample', 'progress'].includes(message.kind) && performance.now() - lastPost < PATIENCE) return;
    const reply = await fetch(address, { method: 'POST', body: new Blob([pack(waiting.splice(0))]) });
    signal.aborted = (await reply.text()) === 'stop';
    lastPost = performance.now();
  };
  const observed: Order = {
    ...task.options,
    signal,
    onCheckpoint:
      task.kind === 'run' && task.keeps ? (checkpoint) => send({ kind: 'checkpoint', checkpoint }) : undefined,
    onStart: (status) => send({ kind: 'start', status }),
    onProgress: (status) => send({ kind: 'progress', status }),
    onSample: (sample) => send({ kind: 'sample', sample }),
    onFrame: (frame) => send({ kind: 'frame', frame }),
  };
  try {
    const result =
      task.kind === 'bench'
        ? await benchmarkOn(pagePlatform, { ...task.options, signal, onLine: (text) => send({ kind: 'line', text }) })
        : await runOn(pagePlatform, task.scenario, observed);
    await send({ kind: 'result', result });
  } catch (error) {
    await send({ kind: 'error', message: (error as Error).message, isInput: error instanceof InputError });
  }
}

Object.assign(globalThis, { runTask });
