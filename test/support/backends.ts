import { PLAN_NAMES } from '../../src/backend/backend';
import { nodePlatform } from '../../src/host/dawn';
import { chooseBackend } from '../../src/run/platform';
import { cpuBackend } from '../../src/backend/cpu/backend';

export const cpu = await chooseBackend({ backend: 'cpu' }, nodePlatform);

/** The CPU's plain twin. */
export const plainCpu = { ...cpuBackend({ simd: false }), plan: 'plain' };

/** One backend a plan. With no adapter this throws, and so fails every test that imports it. */
export const gpus = await Promise.all(PLAN_NAMES.map((plan) => chooseBackend({ backend: 'gpu', plan }, nodePlatform)));

/** The planner's own pick. */
export const gpu = await chooseBackend({ backend: 'gpu' }, nodePlatform);

export const nameOf = (backend) => [backend.kind, backend.plan].filter(Boolean).join(' ');
export const named = (...backends) => backends.map((backend) => [nameOf(backend), backend]);
