import { expect, onTestFinished, test } from 'vitest';
import { start } from '../../src/node';
import { examples } from '../../src/run/catalogue';

test.each(examples().map(({ name, text }) => [name, text]))(
  'the example %s starts with no warning, unless it says so',
  async (_, text) => {
    const simulation = await start(text, { backend: 'cpu' });
    onTestFinished(() => simulation.dispose());
    await simulation.advance();
    expect(simulation.status.steps).toBeGreaterThan(0);
    expect(simulation.status.warnings.length > 0).toBe(/verdict says so/.test(text));
  },
);
