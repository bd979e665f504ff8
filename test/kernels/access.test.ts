import { describe, expect, test } from 'vitest';
import { DEFAULT_TARGET, planPrograms } from '../../src/backend/gpu/planner';
import { beam } from '../../src/bench/cases';
import { planJob } from '../../src/run/job';

const stepKernels = (points, boundary, target = DEFAULT_TARGET) => {
  const { stepper, setup } = planJob(beam(points, {}, boundary));
  const planned = planPrograms(
    stepper.programs.filter(({ name }) => !/opening|closing/.test(name)),
    'one-pass',
    target,
  );
  return [...planned.values()].flatMap(({ kernels }) =>
    kernels.map((kernel) => ({ kernel, u: setup.fields[0], kernels })),
  );
};

/** Runs the kernel's own index arithmetic. For each access that `pattern` finds, it gives the first lanes' addresses. */
function addresses({ body }, pattern, lanes) {
  const lines = body.split('\n').flatMap((line) => {
    const [, name, value] =
      /^ *let (v\d+) = ((?:\d+u|v\d+|lane|group|min|select|[-+*&^>=(), ])*\b(?:\d+u|lane|group)\b[^.]*|v\d+ \+ v\d+|v\d+);$/.exec(
        line,
      ) ?? [];
    const found = pattern.exec(line);
    const script = found
      ? `found.push(${found[1]});`
      : name && !/load_|host_|exchange|[<f]/.test(value)
        ? `var ${name} = ${value};`
        : '';
    return script && `try { ${script.replace(/(\d)u\b/g, '$1')} } catch { }`;
  });
  const run = new Function('lane', 'group', 'min', 'select', `const found = []; ${lines.join('\n')} return found;`);
  const perLane = Array.from({ length: lanes }, (_, lane) =>
    run(lane, 1, Math.min, (a, b, choice) => (choice ? b : a)),
  );
  return perLane[0].map((_, n) => perLane.map((found) => found[n]));
}

describe.each([32, 64, 256, 512, 1024, 2048])('the one-pass step on %i²', (size) => {
  test.each(['periodic', 'neumann'])('is one dispatch, with one read and one write of each %s point', (boundary) => {
    for (const { kernel, kernels, u } of stepKernels([size, size], boundary)) {
      const count = (action) => kernel.body.split(`${action}_${kernel.reads.get(u)}(`).length - 1;
      const each = size ** 2 / (kernel.workgroupSize * kernel.workgroups);
      expect([kernels.length, count('load'), count('store'), [...kernel.writes.keys()]]).toEqual([1, each, each, [u]]);
      expect(kernel.workgroupSize, 'short lines share a workgroup').toBeGreaterThanOrEqual(64);
    }
  });

  test('has no bank conflicts in workgroup memory', () => {
    for (const { kernel } of stepKernels([size, size])) {
      const accesses = addresses(kernel, /exchange\[(\w+)\]/, 64);
      expect(accesses.length).toBe(kernel.body.split('exchange[').length - 1);
      // 32 banks of 4 bytes serve 16 complex values at once.
      const banks = accesses.flatMap((cells) =>
        [0, 16, 32, 48].map((at) => new Set(cells.slice(at, at + 16).map((cell) => cell % 16)).size),
      );
      expect(new Set(banks)).toEqual(new Set([16]));
    }
  });

  test('has neighbouring invocations on neighbouring addresses, in as many columns as the workgroup holds', () => {
    const target = { ...DEFAULT_TARGET, workgroupBytes: 32768, invocations: 512 };
    for (const { kernel, u } of stepKernels([size, size], 'periodic', target)) {
      const run = kernel.label.startsWith('along y') ? Math.min(16, 4096 / size) : Math.min(16, size / 8);
      const accesses = addresses(kernel, new RegExp(`(?:load|store)_${kernel.reads.get(u)}\\((\\w+)`), run);
      expect(accesses.length).toBeGreaterThan(0);
      for (const lanes of accesses) expect(lanes.map((address) => address - lanes[0])).toEqual([...lanes.keys()]);
    }
  });
});
