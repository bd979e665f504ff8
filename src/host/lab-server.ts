import { InputError } from '../formula/errors';
import { RUN_FILES } from '../io/store';
import { frameNumber } from '../io/stored';
import { diskReader, fromStored } from './disk';
import { builtFolder, serve, type Route } from './server';

const USUAL_PORT = 5964;

/** Gives the page the files of one run, and no others of that folder. A missing one is no error. */
function storedRoute(root: string): Route {
  fromStored(root, (run) => run.frame(frameNumber(0, run.frames)));
  return ({ url = '' }, response) => {
    if (url === '/') return Boolean(response.writeHead(302, { location: '/index.html#stored' }).end());
    if (!url.startsWith('/stored?')) return false;
    const path = new URLSearchParams(url.slice('/stored?'.length)).get('path') ?? '';
    const names = path.split(/[\\/]/);
    try {
      const isOwn = Object.values(RUN_FILES).includes(names[0]) && !names.includes('..');
      const bytes = isOwn ? diskReader(root)(path) : undefined;
      response.writeHead(bytes ? 200 : 204, { 'content-type': 'application/octet-stream' }).end(bytes);
    } catch {
      response.writeHead(403).end();
    }
    return true;
  };
}

/** Serves the lab on 127.0.0.1: on `port`, or else on the usual port or any free one. It replays the run in `stored`. */
export async function serveLab(
  port?: number,
  stored?: string,
): Promise<{ readonly url: string; close(): Promise<void> }> {
  const folder = builtFolder('lab');
  const route = stored === undefined ? undefined : storedRoute(stored);
  if (port === undefined) return serve(folder, USUAL_PORT, route).catch(() => serve(folder, 0, route));
  return serve(folder, port, route).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.message})`;
    throw new InputError(`--port: ${port} ${cause}. Choose another, or leave it out.`);
  });
}
