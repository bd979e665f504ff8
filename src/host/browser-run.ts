/** Node's half of `--browser`: it hands the job to headless Chrome, and passes the output to the observer. */
import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { BenchOptions } from '../bench/suite';
import { InputError } from '../formula/errors';
import { pack, unpack } from '../io/pack';
import type { Order } from '../run/entry';
import { openInChrome } from './chrome';
import { builtFolder, serve } from './server';
import type { Message, Task } from './wire';

type Listeners = Order & Pick<BenchOptions, 'onLine'>;

export async function inBrowser<Result>(task: Task, options: Listeners): Promise<Result> {
  let result: Result | undefined;
  let failure: unknown;
  const receive = async (message: Message): Promise<void> => {
    if (message.kind === 'error') throw new (message.isInput ? InputError : Error)(message.message);
    if (message.kind === 'result') result = message.result as Result;
    else if (message.kind === 'line') await options.onLine?.(message.text);
    else if (message.kind === 'sample') await options.onSample?.(message.sample);
    else if (message.kind === 'checkpoint') await options.onCheckpoint?.(message.checkpoint);
    else if (message.kind === 'frame') await options.onFrame?.(message.frame);
    else await (message.kind === 'start' ? options.onStart : options.onProgress)?.(message.status);
  };

  const address = `/${randomUUID()}`;
  const server = await serve(builtFolder('runner'), 0, (request, response) => {
    if (request.url !== address) return false;
    if (request.method === 'GET') {
      response.end(pack(task));
      return true;
    }
    void buffer(request)
      .then(async (bytes) => {
        for (const message of failure ? [] : unpack<Message[]>(bytes)) await receive(message);
      })
      .catch((error: unknown) => (failure = error))
      .then(() => response.end(failure || options.signal?.aborted ? 'stop' : 'go on'));
    return true;
  });
  try {
    const page = await openInChrome(`${server.url}runner.html`);
    const crash = new Promise((_, reject) =>
      page.once('error', () => reject(new Error('Chrome crashed. Try a smaller grid, or leave out --browser.'))),
    );
    const running = page.evaluate(`runTask('${address}')`);
    await Promise.race([running, crash]).finally(() => page.browser().close());
  } finally {
    await server.close();
  }
  if (failure) throw failure;
  return result!;
}
