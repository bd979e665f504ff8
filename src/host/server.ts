/** Serves the built pages to this machine alone. */
import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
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
