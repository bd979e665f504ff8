import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratch, townes } from '../support/command';
import { blocksIn } from '../support/manual';
import { python } from '../support/python';
import { expectNear } from '../support/runs';

/** Runs a page's commands in order. Slurm and the threshold have tests of their own. */
async function follow(page) {
  const cwd = scratch();
  const lines = blocksIn('sh', [page]).flatMap(([, code]) => code.trim().split('\n'));
  expect(lines).not.toEqual([]);
  for (const line of lines.filter((each) => !/--slurm|--bisect/.test(each))) {
    const { status, stderr } = await townes(line.split(' ').slice(1), { cwd });
    expect(status, `${line}\n${stderr}`).toBe(0);
  }
  return cwd;
}

test('the commands on sweeps succeed', () => follow('docs/sweeps.md'));

test('the Python and the MATLAB find the mass of the beam', async () => {
  const cwd = await follow('docs/analysis.md');
  const [[[, inPython]], [[, inMatlab]]] = [blocksIn('python'), blocksIn('matlab')];
  expectNear(Number(python(inPython, cwd)), 8 * Math.PI, 1e-3);
  expectNear(Number(execFileSync('octave-cli', ['--eval', inMatlab], { cwd, stdio: 'pipe' })), 8 * Math.PI, 1e-3);
});
