import { expect } from 'vitest';
import { examples, parseScenario, run } from '../../src/node';

export const example = (name, ...settings) =>
  parseScenario(examples().find((each) => each.name === name).text, settings);

/** Runs a scenario, on the CPU unless told otherwise, and keeps its rows and frames. */
export async function record(scenario, options = {}) {
  const [rows, frames] = [[], []];
  const result = await run(scenario, {
    backend: 'cpu',
    onSample: (row) => void rows.push(row),
    onFrame: (frame) => void frames.push(frame),
    ...options,
  });
  return { ...result, rows, frames };
}

export function expectNear(value, wanted, tolerance) {
  expect(Math.abs(value - wanted), `${value} should be ${wanted} ± ${tolerance}`).toBeLessThanOrEqual(tolerance);
}

/** The order shown by errors at a step or spacing that is halved each time. */
export const ordersOf = (errors) => errors.slice(1).map((error, n) => Math.log2(errors[n] / error));
