import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch, townes } from '../support/command';

// These tests submit and cancel jobs, so they must never meet a real cluster.
if (!/^ClusterName=townes$/m.test(readFileSync(process.env.SLURM_CONF ?? '/dev/null', 'utf8')))
  throw new Error('Run these with "npm run test:slurm", which starts a Slurm of their own.');

const slurm = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();
const until = (condition) => expect.poll(condition, { timeout: 600_000, interval: 500 }).toBe(true);

const drained = () => until(() => slurm('squeue', '--noheader') === '');

async function json(args, status = 0) {
  const ended = await townes([...args, '--json']);
  expect(ended.status, ended.stderr).toBe(status);
  return JSON.parse(ended.stdout);
}

const logsIn = (out) =>
  readdirSync(join(out, 'slurm'))
    .filter((name) => name.endsWith('.log'))
    .map((name) => readFileSync(join(out, 'slurm', name), 'utf8'))
    .join('');

const diagnosticsOf = (out, { folder }) => readFileSync(join(out, folder, 'diagnostics.csv'), 'utf8');

test('an array runs every member, with the partition, GPUs and time that were asked for', async () => {
  const [parent, local] = [scratch(), scratch()];
  const out = join(parent, `it's 100%a "sure" $(touch x); ok`);
  const sweep = ['sweep', 'soliton', '--set', 'time.end=0.5', '--vary', 'parameters.k=0,0.5,1,1/0,2'];
  const flags = ['--out', out, '--slurm', '--partition', 'gpu', '--gpus', '1', '--time', '10', '--tasks', '3'];
  const { job } = await json([...sweep, ...flags, '--sbatch=--hold']);
  expect(slurm('scontrol', 'show', 'job', job)).toMatch(/ArrayTaskId=1-3.*TimeLimit=00:10:00.*Partition=gpu.*gpu:1/s);
  expect((await townes([...sweep, ...flags])).stderr).toMatch(`still at this sweep, as job ${job}`);
  slurm('scontrol', 'release', job);
  await drained();

  const { rows } = await json(['sweep', 'collect', out], 1);
  expect(rows.map(({ outcome }) => outcome)).toEqual(['completed', 'completed', 'completed', 'failed', 'completed']);
  expect(logsIn(out)).toMatch(/parameters\.k=2 .*completed/);
  expect(readdirSync(parent)).toHaveLength(1);
  await townes([...sweep, '--out', local]);
  expect(diagnosticsOf(out, rows[4])).toBe(diagnosticsOf(local, rows[4]));
});

test('a refusal by sbatch is passed on', async () => {
  const args = ['sweep', 'soliton', '--vary', 'parameters.k=1', '--out', scratch(), '--slurm', '--partition', 'none'];
  expect(await townes(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/invalid partition/) });
});

const long = (end) => ['sweep', 'soliton', '--set', `time.end=${end}`, '--vary', 'parameters.k=0.5'];

/** Submits a sweep of one member, and waits until that has written some rows. */
async function underWay(end, ...flags) {
  const out = scratch();
  const { job, rows } = await json([...long(end), '--out', out, '--slurm', ...flags]);
  const [row] = rows;
  await until(
    () => existsSync(join(out, row.folder, 'diagnostics.csv')) && diagnosticsOf(out, row).split('\n').length > 3,
  );
  return { out, job, row };
}

test.each([
  ['warned', (job) => slurm('scancel', '--batch', '--signal=USR1', job)],
  ['pre-empted', (job) => slurm('scontrol', 'requeue', job)],
])('a task that is %s checkpoints, is requeued, and ends as if it had never stopped', async (_, disturb) => {
  const local = scratch();
  const { out, job, row } = await underWay(600);
  disturb(job);
  await drained();
  expect(logsIn(out)).toMatch(/interrupted at t = .*completed at t = 600/s);
  await json([...long(600), '--out', local]);
  expect(diagnosticsOf(out, row)).toBe(diagnosticsOf(local, row));
});

test('Slurm warns before the time limit, and a cancelled task stays cancelled', async () => {
  const { out, job } = await underWay(1e5, '--set', 'output.samples=100000', '--time', '2');
  await until(() => /Restarts=1/.test(slurm('scontrol', 'show', 'job', job)));
  expect(logsIn(out)).toMatch(/interrupted at t = /);
  expect(logsIn(out)).not.toMatch(/TIME LIMIT/);
  await until(() => /JobState=RUNNING/.test(slurm('scontrol', 'show', 'job', job)));
  slurm('scancel', job);
  await drained();
  expect(slurm('scontrol', 'show', 'job', job)).toMatch(/JobState=CANCELLED.*Restarts=1/s);
});
