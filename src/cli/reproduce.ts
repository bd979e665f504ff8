import { reproduce, type CheckResult, type ReproduceOptions } from '../node';
import { brief } from './report';

const figure = (value: number, digits: number): string =>
  value !== 0 && Math.abs(value) < 0.01 ? Number(value.toPrecision(digits)).toExponential() : brief(value, digits);

function line({ label, expected, obtained, tolerance, published, pass, precision }: CheckResult): string {
  const wanted =
    tolerance === 'bound' ? `at most ${figure(expected, 6)}` : `${figure(expected, 12)} ± ${figure(tolerance, 2)}`;
  const digits =
    tolerance === 'bound'
      ? 3
      : Math.min(12, Math.max(4, 2 + Math.ceil(Math.log10(Math.abs(expected) / tolerance) || 0)));
  const found = obtained === null ? 'nothing' : figure(obtained, digits);
  return `  ${pass ? 'ok  ' : 'MISS'}  ${label.padEnd(58)}  ${wanted.padEnd(26)}  ${found.padEnd(14)}  ${published ? 'published' : 'reference'}, ${precision}`;
}

export async function reproduceCommand(
  paper: string | undefined,
  { json, ...flags }: ReproduceOptions & { json?: boolean },
): Promise<void> {
  const print = json ? console.error : console.log;
  let current = '';
  const result = await reproduce({
    ...flags,
    paper,
    onCheck(name, check) {
      if (name !== current) print(`${current && '\n'}${(current = name).padEnd(68)}${'expected'.padEnd(28)}obtained`);
      print(line(check));
    },
  });
  const checks = result.papers.flatMap((each) => each.checks);
  const misses = checks.filter(({ pass }) => !pass).length;
  print(`\n${checks.length} checks, ${misses} missed`);
  if (json) console.log(JSON.stringify(result, null, 2));
  process.exitCode = misses > 0 ? 1 : 0;
}
