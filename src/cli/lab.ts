import { serveLab } from '../node';
import open from 'open';

const hasDisplay = (): boolean =>
  process.platform !== 'linux' || ['DISPLAY', 'WAYLAND_DISPLAY', 'WSL_DISTRO_NAME'].some((name) => process.env[name]);

export async function labCommand(folder: string | undefined, options: { port?: number; open: boolean }): Promise<void> {
  const server = await serveLab(options.port, folder);
  console.log(`The lab is at ${server.url}  (Ctrl-C stops it)`);
  if (options.open && hasDisplay())
    await open(server.url).catch(() => console.error('No browser could be opened; open the address yourself.'));
  await new Promise((resolve) => process.once('SIGINT', resolve));
  await server.close();
  process.exitCode = 130;
}
