#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { explain, InputError } from '../node';
import { benchCommand, compareCommand } from './bench';
import { labCommand } from './lab';
import { listExamples, listMethods } from './lists';
import { reproduceCommand } from './reproduce';
import { runCommand } from './run';
import { loadScenario } from './source';

const BAD_INPUT = 2;

const setOption = (): Option =>
  new Option('--set <key.path=value>', 'change a key of the scenario; may be repeated').argParser(
    (value, earlier: string[] = []) => [...earlier, value],
  );

const backendOption = (): Option =>
  new Option('--backend <name>', 'auto takes a hardware GPU, else the CPU')
    .choices(['auto', 'gpu', 'cpu'])
    .default('auto');
const precisionOption = (): Option =>
  new Option('--precision <name>', 'single on the GPU, double on the CPU').choices(['single', 'double']);

const planOption = (): Option =>
  new Option('--plan <name>', 'overrule the GPU planner').choices(['one-pass', 'staged', 'one-pass-32', 'staged-32']);

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('Give a whole number up to 65535.');
}

const townes = new Command('townes')
  .description('Solves nonlinear Schrödinger equations in 1D and 2D on WebGPU. Try: townes run soliton-reflection')
  .version(version)
  .exitOverride();

townes
  .command('run')
  .description('run a scenario and write its folder')
  .argument('<scenario>', "a YAML or JSON file, or an example's name")
  .option('--out <folder>', 'where to write (default: a new folder under runs/)')
  .addOption(backendOption())
  .addOption(precisionOption())
  .addOption(planOption())
  .addOption(setOption())
  .option('--browser', 'compute in headless Chrome')
  .option('--force', 'replace an earlier run in the folder')
  .option('--json', 'print the summary as JSON')
  .action(runCommand);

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
  .description('time the kernels and the methods on this GPU; it takes about a minute')
  .addOption(new Option('--backend <name>', 'what to time').choices(['gpu', 'cpu']).default('gpu'))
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
  .action((name: string, { set }: { set?: string[] }) => console.log(explain(loadScenario(name, set))));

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
