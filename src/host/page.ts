import type { Platform } from '../run/platform';
import { sharedGpu } from '../run/shared-gpu';

/** A browser page or worker. */
export const pagePlatform: Platform = {
  gpu: sharedGpu(async () =>
    (navigator.gpu as GPU | undefined)?.requestAdapter({ powerPreference: 'high-performance' }),
  ),
  advice:
    'Use a current Chrome or Edge, on an https or localhost page. On Linux, turn on chrome://flags/#enable-unsafe-webgpu.',
};
