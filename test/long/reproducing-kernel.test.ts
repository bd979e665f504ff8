import { test } from 'vitest';
import { expectNear, record } from '../support/runs';

test('reproducing-kernel nears its order on the largest system that it takes', async () => {
  const errors = [];
  for (const cells of [32, 48]) {
    const { summary } = await record({
      equation: 'i*u_t + u_xx + u/2 = 0',
      domain: { x: { range: [0, 1], points: 400, boundary: 'dirichlet' } },
      initial: 'sin(2*pi*x)',
      exact: 'exp(i*(0.5 - 4*pi^2)*t)*sin(2*pi*x)',
      time: { end: 0.02, step: 0.02 / cells },
      method: { name: 'reproducing-kernel', cells },
      output: { frames: 1, samples: 1 },
    });
    errors.push(summary.error.l2);
  }
  expectNear(Math.log(errors[0] / errors[1]) / Math.log(1.5), 2, 0.2);
});
