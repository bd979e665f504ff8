import { isSoftware, openGpu, type Gpu } from '../backend/gpu/device';
import type { Platform } from './platform';

/** Opens a device when first asked and after a loss; simulations share it, and so its compiled kernels. */
export function sharedGpu(
  findAdapter: (software: boolean) => Promise<GPUAdapter | null | undefined>,
  wait?: Gpu['wait'],
): Platform['gpu'] {
  let open: Gpu | undefined;
  let latest: Promise<unknown> = Promise.resolve();
  const get = async (software: boolean): Promise<Gpu | undefined> => {
    if (!open) {
      const adapter = await findAdapter(software);
      if (!adapter || (isSoftware(adapter) && !software)) return undefined;
      open = await openGpu(adapter, wait);
      void open.device.lost.then(() => (open = undefined));
    }
    return open.software && !software ? undefined : open;
  };
  return (software) => {
    const result = latest.then(() => get(software));
    latest = result.catch(() => undefined);
    return result;
  };
}
