/** Serves the built pages to this machine alone. */
import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../formula/errors';
import { RUN_FILES } from '../io/store';
import { frameNumber } from '../io/stored';
import { diskReader, fromStored } from './disk';
import sirv from 'sirv';

export interface Server {
  readonly url: string;
  close(): Promise<void>;
}

/** Takes a request and returns true, or leaves it to the files. */
export type Route = (request: IncomingMessage, response: ServerResponse) => boolean;

/** A folder of dist, from the sources and from the bundle alike. */
export function builtFolder(name: string): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, 'package.json'))) root = dirname(root);
  return join(root, 'dist', name);
}

export async function serve(folder: string, port = 0, route?: Route): Promise<Server> {
  const files = sirv(folder, { etag: true });
  const server = createServer((request, response) => {
    // These isolate the page, so that the CPU backend may use threads.
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    response.setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    // A page from elsewhere could reach this port under a name of its own.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) response.writeHead(403).end();
    else if (!route?.(request, response)) files(request, response);
  });
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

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
export async function serveLab(port?: number, stored?: string): Promise<Server> {
  const folder = builtFolder('lab');
  const route = stored === undefined ? undefined : storedRoute(stored);
  if (port === undefined) return serve(folder, USUAL_PORT, route).catch(() => serve(folder, 0, route));
  return serve(folder, port, route).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.message})`;
    throw new InputError(`--port: ${port} ${cause}. Choose another, or leave it out.`);
  });
}
