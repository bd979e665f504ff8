/** `node harness/launch.js SCRIPT ARGS...` sets the checkout up, and then runs SCRIPT in this process. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, setUp } from './setup.js';

await setUp().catch((error) => {
  console.error(`error: ${error.message}`);
  process.exit(1);
});
process.argv.splice(1, 2, join(root, process.argv[2]));
// npm moves to the checkout's root, but a user's paths start from where they stand.
if (process.env.npm_lifecycle_event === 'townes' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import(pathToFileURL(process.argv[1]).href);
