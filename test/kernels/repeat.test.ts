import { describe, expect, test } from 'vitest';
import { runOnce } from '../../harness/data';
import { array, SCALAR } from '../../src/backend/arrays';
import { map, repeat } from '../../src/backend/operations';
import { program } from '../../src/backend/program';
import { onLine, viewed } from '../../src/backend/views';
import { add, mul, sub, variable } from '../../src/formula/tree';
import { cpu, gpu, named } from '../support/backends';

describe.each(named(cpu, gpu))('%s', (_, backend) => {
  const [outer, inner, total] = ['outer', 'inner', 'total'].map((name) => array(name, SCALAR, 'real'));
  const n = variable('n');
  const loop = (counter, limit, body) => [
    map([counter, 0]),
    repeat({ excess: sub(limit, counter), most: 20, failure: 'too many' }, [map([counter, add(counter, 1)]), ...body]),
  ];
  const triangle = program('triangle', loop(outer, n, loop(inner, outer, [map([total, add(total, n)])])), [n]);

  test('nested loops take exactly the passes that each run needs', async () => {
    const counts = [3, 0, 1, 1, 1, 1, 17, 2, 2, 20, 0, 5];
    const machine = await backend.load([triangle]);
    await machine.run(triangle, counts.length, (run) => [counts[run]]);
    expect((await machine.read(total))[0][0]).toBe(
      counts.reduce((sum, count) => sum + (count * count * (count + 1)) / 2, 0),
    );
    await expect(machine.run(triangle, 1, () => [21])).rejects.toThrow('too many');
    machine.dispose();
  });

  test('views shift, mirror and stretch', async () => {
    const source = array('source', [3, 2, 1], 'real', () => Float64Array.of(1, 2, 3, 4, 5, 6));
    const target = array('target', [7, 2, 1], 'real');
    const value = add(viewed(source, 0, 1, 7, -1), mul(10, viewed(onLine(source, 1, 1), 0, -1, 7)));
    const [found] = await runOnce(backend, [map([target, value])], [target]);
    expect([...found]).toEqual([62, 41, 53, 62, 41, 53, 62, 65, 44, 56, 65, 44, 56, 65]);
  });
});
