/** `npm run bench [-- SIZE... | error]`: Townes beside its peers, in one run. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareSteps } from './steps';
import { compareTimesToError } from './time-to-error';

const wanted = process.argv.length > 2 ? process.argv.slice(2) : ['512', '1024', 'error'];
if (!wanted.every((each) => /^([1-9]\d*|error)$/.test(each))) {
  console.error('error: give sizes, such as 512, or "error" for the time to an error.');
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), 'townes-bench-'));
try {
  for (const each of wanted)
    await (each === 'error' ? compareTimesToError(folder) : compareSteps(Number(each), folder));
} finally {
  rmSync(folder, { recursive: true });
}
process.exit();
