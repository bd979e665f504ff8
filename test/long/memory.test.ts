import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { nodePlatform } from '../../src/host/dawn';
import { run, start } from '../../src/node';
import { scratch } from '../support/command';
import { example } from '../support/runs';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

function used() {
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The device's buffers that are not yet destroyed. */
const live = new Set();
const { device } = await nodePlatform.gpu(true);
const create = device.createBuffer.bind(device);
device.createBuffer = (descriptor) => {
  const buffer = create(descriptor);
  const destroy = buffer.destroy.bind(buffer);
  live.add(Object.assign(buffer, { destroy: () => (live.delete(buffer), destroy()) }));
  return buffer;
};

describe.each(['cpu', 'gpu'])('on the %s', (backend) => {
  test('memory is flat over 100,000 steps with output', async () => {
    const marks = [];
    const scenario = example('soliton', 'time.end=100', 'domain.x.points=256', 'output={frames: 2000, samples: 10000}');
    const onFrame = ({ t }) => void ([30, 100].includes(t) && marks.push({ bytes: used(), buffers: live.size }));
    expect((await run(scenario, { backend, out: scratch(), checkpointEvery: 1, onFrame })).summary.steps).toBe(100_000);
    expect(marks[1].buffers).toBe(marks[0].buffers);
    // Frames that were kept would add 5.7 MB.
    expect(marks[1].bytes - marks[0].bytes).toBeLessThan(2e6);
  });

  test('memory is flat over 100 simulations', async () => {
    const marks = [];
    for (let cycle = 0; cycle < 110; cycle++) {
      const simulation = await start(example('collapse', 'domain.x.points=128', 'domain.y.points=128'), { backend });
      await simulation.advance();
      simulation.dispose();
      if (cycle % 100 === 9) marks.push(used());
    }
    expect(live.size).toBe(0);
    // One field a simulation would add 26 MB.
    expect(marks[1] - marks[0]).toBeLessThan(8e6);
  });
});
