/** An open WebGPU device, and what kind of adapter it is on. */
export interface Gpu {
  readonly device: GPUDevice;
  readonly name: string;
  /** Whether it is a CPU that imitates a GPU. */
  readonly software: boolean;
  /** Awaits one of the device's promises, in the way that suits the host. */
  wait<Value>(promise: Promise<Value>): Promise<Value>;
}

/** llvmpipe does not call itself a fallback adapter, so the names are checked too. */
export function isSoftware({ info }: GPUAdapter): boolean {
  const names = `${info.vendor} ${info.architecture} ${info.device} ${info.description}`;
  return info.isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|softpipe|basic.render|\bwarp\b/i.test(names);
}

export const WANTED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxStorageBuffersPerShaderStage',
  'maxComputeWorkgroupStorageSize',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupSizeX',
] as const;

/** Opens a device with the adapter's own limits, which are often far above WebGPU's defaults. */
export async function openGpu(adapter: GPUAdapter, wait: Gpu['wait'] = (promise) => promise): Promise<Gpu> {
  const { vendor, architecture, device: model, description } = adapter.info;
  const device = await adapter.requestDevice({
    requiredLimits: Object.fromEntries(WANTED_LIMITS.map((limit) => [limit, adapter.limits[limit]])),
  });
  const software = isSoftware(adapter);
  const name =
    [vendor, architecture, software && architecture ? '' : model.replace(/-+$/, '')].filter(Boolean).join(' ') ||
    description ||
    'unnamed adapter';
  return { device, wait, software, name: software ? `${name} (software)` : name };
}
