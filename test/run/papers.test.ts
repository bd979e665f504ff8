import { expect, test } from 'vitest';
import { reproduce } from '../../src/node';
import { papers } from '../../src/papers/paper';
import { townes } from '../support/command';

test.each(papers().map(({ name }) => name))('the quick checks of %s pass', async (paper) => {
  const [{ checks }] = (await reproduce({ paper, backend: 'cpu', quick: true })).papers;
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});

test('the command prints JSON, and refuses an unknown paper', async () => {
  const { status, stdout } = await townes(['reproduce', 'katsaounis', '--quick', '--json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).papers[0].checks[0]).toMatchObject({
    expected: 2.27e-3,
    obtained: expect.closeTo(2.274e-3, 5),
    published: true,
    pass: true,
  });
  expect(await townes(['reproduce', 'nobody'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bruneau-plasma'),
  });
});
