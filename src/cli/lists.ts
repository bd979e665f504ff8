import { examples, methods } from '../node';
import { exampleText } from './source';

export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function listExamples(name?: string): void {
  if (name !== undefined) return console.log(exampleText(name).trimEnd());
  console.log(table(examples().map((example) => [example.name, example.title])));
  console.log('\nRun one with "townes run NAME", or print it with "townes examples NAME".');
}

export function listMethods(): void {
  const blocks = methods().map(({ name, summary, order, conserves, accepts, cpuOnly }) => {
    const facts = [
      ['  order', `${order}`],
      ['  conserves', conserves.join(', ') || 'nothing exactly'],
      ['  terms', accepts.terms.join(', ')],
      ['  boundaries', accepts.boundaries.join(', ')],
      ['  steps', accepts.tolerance ? 'given, or chosen for time.tolerance' : 'given'],
      ['  backends', cpuOnly ? `CPU only: ${cpuOnly}` : 'GPU and CPU'],
    ];
    return `${name}: ${summary}\n${table(facts)}`;
  });
  console.log(blocks.join('\n\n'));
}
