/** What this machine offers, in words. */
import { hasSimd } from '../backend/cpu/simd/engine';
import { WANTED_LIMITS } from '../backend/gpu/device';
import { probe, type Finding } from '../backend/gpu/probe';
import type { Platform } from './platform';
import { VERSIONS } from './summary';

const GUARDS: Record<Finding['guard'], string> = {
  none: 'bare sums',
  xor: 'sums behind a fence',
  integer: 'integer arithmetic',
};

export async function diagnose(platform: Platform): Promise<string> {
  const cpu = `CPU: double precision, ${platform.threads?.count ?? 1} threads, ${hasSimd() ? 'with' : 'without'} WebAssembly SIMD`;
  const lines = [`Townes ${VERSIONS.townes}, in ${platform.name}`, cpu];
  const gpu = await platform.gpu(true);
  if (!gpu) return [...lines, `GPU: no WebGPU adapter was found. ${platform.advice}`].join('\n');
  lines.push(
    `GPU: ${gpu.name}`,
    ...WANTED_LIMITS.map((name) => `  ${name.padEnd(36)}${gpu.device.limits[name]}`),
    'Double precision, as pairs of f32:',
  );
  let used: string | undefined;
  for (const [guard, name] of Object.entries(GUARDS)) {
    const { error, holds } = await probe(gpu, guard as Finding['guard']);
    if (holds && guard !== 'none') used ??= name;
    lines.push(`  ${name.padEnd(36)}error ${error.toExponential(1)}, ${holds ? 'holds' : 'fails'}`);
  }
  lines.push(used ? `  It will use ${used}.` : '  No guard holds, so it is refused here. Use --backend cpu.');
  if (gpu.software)
    lines.push(
      'This adapter is a CPU that imitates a GPU, so --backend auto takes the CPU backend, which is faster.',
      'If the machine has a GPU, install its Vulkan, Metal or Direct3D 12 driver.',
    );
  return lines.join('\n');
}
