import { benchmark, compareBenchmarks } from '../node';
import { table } from './lists';
import { freshPath, writeOutput } from './paths';
import { readBytes } from './source';

type Flags = NonNullable<Parameters<typeof benchmark>[0]> & { readonly out?: string; readonly json?: boolean };

export async function benchCommand({ out, json, ...flags }: Flags): Promise<void> {
  const print = json ? console.error : console.log;
  const result = await benchmark({ ...flags, onLine: print });
  const text = `${JSON.stringify(result, null, 2)}\n`;
  if (json) process.stdout.write(text);
  if (out !== undefined || !json) {
    const path = out ?? freshPath('benchmark', '.json');
    writeOutput(path, text);
    print(`\nThe result is in ${path}. "townes bench compare" sets several side by side.`);
  }
  process.exitCode = [...result.cases, ...result.accuracy].every(({ pass }) => pass) ? 0 : 1;
}

export function compareCommand(files: string[], { plot = freshPath('comparison', '.svg') }: { plot?: string }): void {
  const { legend, rows, svg } = compareBenchmarks(files.map((name) => ({ name, text: readBytes(name).toString() })));
  console.log(`${legend.join('\n')}\n\n${table(rows)}`);
  writeOutput(plot, svg);
  console.log(`\nThe plot is in ${plot}.`);
}
