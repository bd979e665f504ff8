import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, townes } from '../support/command';

const small = ['soliton', '--set', 'time.end=0.1', '--set', 'output={ frames: 1, samples: 2 }'];

test('sweep prints a table, and its exit status tells how the members ended', async () => {
  const cwd = scratch();
  const good = await townes(['sweep', ...small, '--vary', 'parameters.k=0:1:3'], { cwd });
  expect(good.status).toBe(0);
  expect(good.stdout).toMatch(/0\.5 +completed +0\.1.*3 of them in one batch.*runs.soliton-sweep.results\.csv/s);
  const mixed = await townes(['sweep', ...small, '--vary', 'time.step=0.001,-1', '--json'], { cwd });
  expect(mixed.status).toBe(1);
  expect(JSON.parse(mixed.stdout).rows.map(({ outcome }) => outcome)).toEqual(['completed', 'failed']);
});

test.each([
  [['sweep', ...small, '--vary', 'parameters.q=1,2'], /no parameters\.q/],
  [['sweep', ...small, '--vary', 'parameters.k=1,2', '--slurm'], /no sbatch on PATH/],
  [['sweep', ...small, '--vary', 'parameters.k=1,2', '--gpus', '1'], /Add --slurm/],
  [['sweep', 'collect', '.'], /no sweep here/],
  [['sweep', 'resume', '.', '--vary', 'parameters.k=1'], /keeps the sweep as it is/],
])('%j is refused before anything is written', async (args, message) => {
  const cwd = scratch();
  const { status, stderr } = await townes(args, { cwd, env: { PATH: cwd } });
  expect([status, readdirSync(cwd)]).toEqual([2, []]);
  expect(stderr).toMatch(message);
});

test('what goes to sbatch stays text, and its script runs the shard', async () => {
  const [cwd, bin] = [scratch(), scratch()];
  writeFileSync(join(bin, 'sbatch'), `#!/bin/sh\nprintf '%s\\0' "$@" > '${bin}/words'\necho '77;cluster'\n`, {
    mode: 0o755,
  });
  writeFileSync(join(bin, 'squeue'), '#!/bin/sh\n', { mode: 0o755 });
  const env = { PATH: bin + delimiter + process.env.PATH };
  const out = `it's $(touch a) \`touch b\`; touch "c"\n#SBATCH`;
  const flags = ['--slurm', '--partition', 'gpu; touch d', '--gpus', '1', '--time', '1:30:00', '--tasks', '3'];
  const submit = async () => {
    const { stdout } = await townes(['sweep', ...small, '--vary', 'parameters.k=0:1:5', '--out', out, ...flags], {
      cwd,
      env,
    });
    expect(stdout).toMatch(/job 77,/);
    return readFileSync(join(bin, 'words'), 'utf8').split('\0').slice(0, -1);
  };
  const words = await submit();
  expect(words).toEqual(
    expect.arrayContaining(['--array=1-3', '--partition=gpu; touch d', '--gpus=1', '--time=1:30:00']),
  );
  expect(existsSync(join(cwd, out, 'members'))).toBe(false);
  execFileSync('bash', [words.at(-1)], { cwd, env: { ...process.env, SLURM_ARRAY_TASK_ID: '2' }, stdio: 'pipe' });
  expect(readdirSync(cwd)).toEqual([out]);
  const { stdout, status } = await townes(['sweep', 'collect', out], { cwd });
  expect([status, /3 missing, 2 completed/.test(stdout)]).toEqual([1, true]);
  expect(await submit()).toContain('--array=1,3');
});
