#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { doctor, explain, InputError } from '../node';
import { benchCommand, compareCommand } from './bench';
import { convergeCommand } from './converge';
import { labCommand } from './lab';
import { listExamples, listMethods } from './lists';
import { reproduceCommand } from './reproduce';
import { exportCommand, resumeCommand, runCommand } from './run';
import { loadScenario } from './source';
import { collectCommand, resumeSweepCommand, sweepCommand } from './sweep';

const BAD_INPUT = 2;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const setOption = (): Option =>
  new Option('--set <key.path=value>', 'change a key of the scenario; may be repeated').argParser(repeated);

const backendOption = (): Option =>
  new Option('--backend <name>', 'auto takes a hardware GPU, else the CPU')
    .choices(['auto', 'gpu', 'cpu'])
    .default('auto');
const precisionOption = (): Option =>
  new Option('--precision <name>', 'by default single on the GPU; the CPU is always double').choices([
    'single',
    'double',
  ]);

const planOption = (): Option =>
  new Option('--plan <name>', 'overrule the GPU planner').choices(['one-pass', 'staged', 'one-pass-32', 'staged-32']);

const numberLike =
  (pattern: RegExp, advice: string, below = Infinity) =>
  (text: string): number => {
    if (pattern.test(text) && Number(text) < below) return Number(text);
    throw new InvalidArgumentError(advice);
  };

const portNumber = numberLike(/^\d+$/, 'Give a whole number up to 65535.', 65536);

/** The flags that `run`, `resume` and `sweep` share. */
const running = (command: Command): Command =>
  command
    .addOption(setOption())
    .option('--verify', 'estimate the error, by reruns with a finer step and grid')
    .option(
      '--checkpoint-every <seconds>',
      'the time between checkpoints (default: 30)',
      numberLike(/^\d*\.?\d+$/, 'Give a number of seconds.'),
    )
    .option('--browser', 'compute in headless Chrome')
    .option('--json', 'print the result as JSON');

const townes = new Command('townes')
  .description('Solves nonlinear Schrödinger equations in 1D and 2D on WebGPU. Try: townes run soliton-reflection')
  .version(version)
  .exitOverride();

running(townes.command('run'))
  .description('run a scenario and write its folder')
  .argument('<scenario>', "a YAML or JSON file, or an example's name")
  .option('--out <folder>', 'where to write (default: a new folder under runs/)')
  .addOption(backendOption())
  .addOption(precisionOption())
  .addOption(planOption())
  .option('--force', 'replace an earlier run in the folder')
  .action(runCommand);

running(townes.command('resume'))
  .description("go on from a run's checkpoint; --set time.end=T extends the run")
  .argument('<folder>', "the run's folder")
  .action(resumeCommand);

const sweep = running(townes.command('sweep'))
  .description('run a scenario for many values, here or on a cluster, and tabulate the results')
  .argument('<scenario>', "a YAML or JSON file, or an example's name")
  .option('--vary <key.path=values>', 'a list a,b,c or a range from:to:count; may be repeated', repeated)
  .option('--out <folder>', 'where to write (default: runs/NAME-sweep); finished members there are kept')
  .addOption(backendOption())
  .addOption(precisionOption())
  .addOption(planOption())
  .option('--force', 'run finished members again')
  .option('--bisect', 'find where the outcome changes along the first --vary')
  .option('--within <width>', 'where bisection ends (default: 1e-4 of the value)', numberLike(/\d/, 'Give a number.'))
  .option('--shard <i/n>', 'run only members i, i + n, i + 2n and so on')
  .option('--slurm', 'submit a job array')
  .option('--partition <name>', "Slurm's partition")
  .option('--gpus <count>', 'GPUs for each task')
  .option('--time <limit>', "each task's time limit; one that reaches it checkpoints and is requeued")
  .option(
    '--tasks <number>',
    'the size of the array (default: one a member)',
    numberLike(/^\d+$/, 'Give a whole number.'),
  )
  .option('--sbatch <option>', 'another option for sbatch, as in --sbatch=--mem=8G; may be repeated', repeated)
  .action(sweepCommand);

sweep
  .command('resume')
  .description('run what is missing; it takes --shard and --slurm')
  .argument('[folder]', "the sweep's folder")
  .action((folder?: string) => resumeSweepCommand(folder, sweep.opts()));

sweep
  .command('collect')
  .description('write the table and the plot from the members that are there')
  .argument('[folders...]', "the sweep's folder, and any others that hold shards of it")
  .action((folders: string[]) => collectCommand(folders, sweep.opts()));

townes
  .command('export')
  .description("write a run's frames for other programs")
  .argument('<folder>', "the run's folder")
  .addOption(new Option('--format <name>', 'what to write').choices(['npy', 'mat', 'csv', 'png']).default('npy'))
  .option('--frame <number>', 'only this frame; -1 is the last', numberLike(/^-?\d+$/, 'Give a whole number.'))
  .option('--out <folder>', "where to write (default: export, in the run's folder)")
  .action(exportCommand);

townes
  .command('converge')
  .description('halve the step or the spacing again and again, and print the observed orders')
  .argument('<scenario>', "a YAML or JSON file, or an example's name")
  .addOption(new Option('--refine <what>', 'what to halve').choices(['time', 'space']).default('time'))
  .option('--levels <number>', 'how many runs (default: 4)', numberLike(/^\d+$/, 'Give a whole number.'))
  .addOption(backendOption())
  .addOption(precisionOption())
  .addOption(setOption())
  .option('--json', 'print the result as JSON')
  .action(convergeCommand);

townes
  .command('doctor')
  .description('show the adapter, its limits and how its arithmetic behaves')
  .action(async () => console.log(await doctor()));

townes
  .command('reproduce')
  .description("rerun the papers' checks, and print what was expected beside what was obtained")
  .argument('[paper]', "a paper's name, or the start of one (default: all)")
  .addOption(backendOption())
  .addOption(precisionOption())
  .option('--quick', "only each paper's quickest checks")
  .option('--json', 'print the results as JSON')
  .action(reproduceCommand);

const bench = townes
  .command('bench')
  .description('time the kernels and the methods on this GPU; it takes a minute or two')
  .addOption(
    new Option('--backend <name>', 'what to time (default: gpu, if there is any adapter)').choices(['gpu', 'cpu']),
  )
  .addOption(precisionOption())
  .addOption(planOption())
  .option('--only <text>', 'only the cases whose names hold this')
  .option('--browser', 'compute in headless Chrome')
  .option('--out <file>', 'where to write the result (default: a new file under runs/)')
  .option('--json', 'print the result as JSON')
  .action(benchCommand);

bench
  .command('compare')
  .description('set results side by side, as a table and a plot')
  .argument('<files...>', 'results of townes bench')
  .option('--plot <file>', 'where to write the plot, as SVG (default: a new file under runs/)')
  .action(compareCommand);

townes
  .command('lab')
  .description('open the lab in a browser')
  .argument('[folder]', 'a run to replay')
  .option('--port <number>', 'the port on 127.0.0.1', portNumber)
  .option('--no-open', 'only print the address')
  .action(labCommand);

townes
  .command('examples')
  .description('list the examples, or print one')
  .argument('[name]', 'the example to print, as a start for a scenario of your own')
  .action(listExamples);

townes.command('methods').description('list the methods and what each takes').action(listMethods);

townes
  .command('explain')
  .description('show how a scenario is read, its invariants and its kernels')
  .argument('<scenario>', "a YAML or JSON file, or an example's name")
  .addOption(setOption())
  .action((name: string, { set }: { set?: string[] }) => {
    const { scenario, directory } = loadScenario(name, set);
    console.log(explain(scenario, { directory }));
  });

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);
try {
  if (process.argv.length > 2) await townes.parseAsync();
  else townes.outputHelp();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else {
    console.error(`error: ${process.env.TOWNES_DEBUG ? (error as Error).stack : (error as Error).message}`);
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1;
  }
}
// Dawn can hold the process open, so leave as soon as the output is written.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
