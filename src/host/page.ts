import type { Platform } from '../run/platform';
import { sharedGpu } from '../run/shared-gpu';

const addressOf = (key: string): string => `/plans/${encodeURIComponent(key)}`;

function startWorker(source: string, message: unknown): void {
  const script = `onmessage = ({ data }) => { (${source})(data); close(); };`;
  const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  new Worker(url).postMessage(message);
  URL.revokeObjectURL(url);
}

/** A browser page or worker. */
export const pagePlatform: Platform = {
  gpu: sharedGpu(async () =>
    (navigator.gpu as GPU | undefined)?.requestAdapter({ powerPreference: 'high-performance' }),
  ),
  advice:
    'Use a current Chrome or Edge, on an https or localhost page. On Linux, turn on chrome://flags/#enable-unsafe-webgpu.',
  name: globalThis.navigator?.userAgent,
  // Unlike local storage, the cache is open to workers too.
  wisdom: {
    get: async (key) => (await (await caches.open('townes')).match(addressOf(key)))?.text(),
    set: async (key, plan) => (await caches.open('townes')).put(addressOf(key), new Response(plan)),
  },
  // Only an isolated page may share memory with its workers.
  threads: globalThis.crossOriginIsolated ? { count: navigator.hardwareConcurrency, start: startWorker } : undefined,
};
