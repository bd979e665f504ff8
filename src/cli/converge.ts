import { converge } from '../node';
import { loadScenario } from './source';

type Flags = NonNullable<Parameters<typeof converge>[1]> & { readonly set?: string[]; readonly json?: boolean };

const line = (...cells: string[]): string =>
  cells
    .map((cell) => cell.padEnd(14))
    .join('')
    .trimEnd();

export async function convergeCommand(name: string, { set, json, ...flags }: Flags): Promise<void> {
  const { scenario, directory } = loadScenario(name, set);
  const print = json ? console.error : console.log;
  const result = await converge(scenario, {
    ...flags,
    directory,
    onLevel({ points, steps, error, change, order }) {
      if (change === null) print(line('points', 'steps', 'error', 'change', 'order'));
      print(
        line(
          points.join(' × '),
          `${steps}`,
          ...[error, change].map((value) => value?.toExponential(3) ?? '-'),
          order?.toFixed(2) ?? '-',
        ),
      );
    },
  });
  print(
    `\n${result.method} should show ${result.expected === null ? 'an order that keeps rising' : `order ${result.expected}`}, until the change is rounding.`,
  );
  if (json) console.log(JSON.stringify(result, null, 2));
}
