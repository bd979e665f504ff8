/** Node's half of `--browser`: it hands the job to headless Chrome, and passes the output to the observer. */
import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../formula/errors';
import type { Scenario } from '../problem/schema';
import type { RunOptions } from '../run/entry';
import { planJob } from '../run/job';
import type { Result } from '../run/simulation';
import { openInChrome } from './chrome';
import { builtFolder, serve } from './server';
import { decodeMessages, type Message } from './wire';

export async function runInBrowser(scenario: Scenario, options: RunOptions): Promise<Result> {
  // Bad input is refused before a browser starts.
  planJob(scenario);
  let result: Result | undefined;
  let failure: unknown;
  const receive = async (message: Message): Promise<void> => {
    if (message.kind === 'error') throw new (message.isInput ? InputError : Error)(message.message);
    if (message.kind === 'result') result = message.result;
    else if (message.kind === 'sample') await options.onSample?.(message.sample);
    else if (message.kind === 'frame') await options.onFrame?.(message.frame);
    else await (message.kind === 'start' ? options.onStart : options.onProgress)?.(message.status);
  };

  const address = `/${randomUUID()}`;
  const server = await serve(builtFolder('runner'), 0, (request, response) => {
    if (request.url !== address) return false;
    void buffer(request)
      .then(async (bytes) => {
        for (const message of failure ? [] : decodeMessages(bytes)) await receive(message);
      })
      .catch((error: unknown) => (failure = error))
      .then(() => response.end(failure || options.signal?.aborted ? 'stop' : 'go on'));
    return true;
  });
  try {
    const page = await openInChrome(`${server.url}runner.html`);
    const { backend, precision, plan } = options;
    const job = JSON.stringify([scenario, { backend, precision, plan }, address]);
    const crash = new Promise((_, reject) =>
      page.once('error', () => reject(new Error('Chrome crashed. Try a smaller grid, or leave out --browser.'))),
    );
    const running = page.evaluate(
      (text) => (globalThis as unknown as { runJob(...args: unknown[]): Promise<void> }).runJob(...JSON.parse(text)),
      job,
    );
    await Promise.race([running, crash]).finally(() => page.browser().close());
  } finally {
    await server.close();
  }
  if (failure) throw failure;
  return result!;
}
