import { expect, test } from 'vitest';
import { relativeDistance } from '../../src/run/frame';
import { run } from '../../src/node';
import { example } from '../support/runs';

const scenario = example('soliton', 'time.end=20', 'time.step=2e-4', 'exact=null', 'output={frames: 1, samples: 100}');
const wanted = await run(scenario, { backend: 'cpu' });

test.each(['one-pass', 'staged'])('100,000 f32 steps keep the mass and follow the CPU: %s', async (plan) => {
  const { summary, frame } = await run(scenario, { backend: 'gpu', plan });
  const difference = relativeDistance(frame.fields.u, wanted.frame.fields.u);
  console.log(`${summary.adapter}, ${plan}: mass drift ${summary.drift.mass}, ${difference} from the CPU`);
  expect(summary.steps).toBe(100_000);
  expect(summary.drift.mass).toBeLessThan(2e-5);
  expect(difference).toBeLessThan(1e-3);
});
