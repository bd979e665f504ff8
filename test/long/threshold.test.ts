import { expect, test } from 'vitest';
import { sweep } from '../../src/node';
import { scratch } from '../support/command';
import { example, expectNear } from '../support/runs';

test('bisection finds that a Gaussian collapses above A = 2.754', async () => {
  const options = { vary: ['parameters.A=2.751:2.759'], bisect: true, within: 0.0011, out: scratch() };
  const { thresholds } = await sweep(example('collapse-threshold'), options);
  expect(thresholds).toMatchObject([{ below: 'completed', above: 'collapsed' }]);
  expectNear(thresholds[0].value, 2.754, 0.001);
});
