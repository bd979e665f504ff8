/** `npm run validate [-- FILTER]`: every kernel and method on WebGPU in Chrome, against the CPU backend. */
import { openInChrome } from '../src/host/chrome';
import { builtFolder, serve } from '../src/host/server';
import { passes, type Row } from './compare';

const WIDTHS = [9, 52, 8, 10, 9, 0];
const printRow = (...cells: string[]): void => console.log(cells.map((cell, n) => cell.padEnd(WIDTHS[n])).join('  '));

const rows: Row[] = [];
function report(row: Row): void {
  if (rows.push(row) === 1) printRow('kind', 'case', 'plan', 'difference', 'tolerance', 'result');
  const result = passes(row) ? 'ok' : `MISMATCH ${row.error ?? ''}`;
  printRow(
    row.group,
    row.name,
    row.plan,
    row.difference?.toExponential(1) ?? 'none',
    row.tolerance.toExponential(0),
    result,
  );
}

const server = await serve(builtFolder('harness'));
try {
  const page = await openInChrome(`${server.url}validate.html`, (blank) => blank.exposeFunction('report', report));
  const adapter = await page
    .evaluate(`validate(${JSON.stringify(process.argv[2] ?? '')})`)
    .finally(() => page.browser().close());
  const mismatches = rows.filter((row) => !passes(row)).length;
  console.log(`\n${rows.length} comparisons with the CPU on ${adapter}: ${mismatches} mismatches`);
  process.exitCode = mismatches > 0 || rows.length === 0 ? 1 : 0;
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  await server.close();
}
