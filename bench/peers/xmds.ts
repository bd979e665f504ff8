/** XMDS2 on the benchmark's beam, in the interaction picture, with threads and vectorised loops. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/** `effort` is the steps, or for an adaptive method one over the tolerance. The seconds leave set-up and output out. */
export type Solver = (effort: number) => Promise<{ field: Float64Array; seconds: number }>;

function script(algorithm: string, size: number, end: number, effort: number): string {
  const axis = (name: string): string => `<dimension name="${name}" lattice="${size}" domain="(-8, 8)"/>`;
  const control = algorithm.startsWith('A') ? `tolerance="${1 / effort}"` : `steps="${effort}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<simulation xmds-version="2">
  <name>beam</name>
  <features>
    <auto_vectorise/><openmp/><fftw plan="measure" threads="${availableParallelism()}"/>
    <globals><![CDATA[
      #include <omp.h>
      double started;
    ]]></globals>
  </features>
  <geometry>
    <propagation_dimension>t</propagation_dimension>
    <transverse_dimensions>${axis('y')}${axis('x')}</transverse_dimensions>
  </geometry>
  <vector name="field" type="complex" dimensions="y x">
    <components>u</components>
    <initialisation><![CDATA[ u = 2*exp(-x*x - y*y); ]]></initialisation>
  </vector>
  <sequence>
    <filter><![CDATA[ started = omp_get_wtime(); ]]></filter>
    <integrate algorithm="${algorithm}" interval="${end}" ${control}>
      <operators>
        <integration_vectors>field</integration_vectors>
        <operator kind="ip"><operator_names>L</operator_names><![CDATA[ L = -i*(kx*kx + ky*ky); ]]></operator>
        <![CDATA[ du_dt = L[u] + i*mod2(u)*u; ]]>
      </operators>
    </integrate>
    <filter><![CDATA[ printf("seconds %g\\n", omp_get_wtime() - started); ]]></filter>
    <breakpoint filename="field.xsil" format="binary"><dependencies basis="y x">field</dependencies></breakpoint>
  </sequence>
  <output format="binary"/>
</simulation>
`;
}

/** Nothing if it is not installed. */
export function xmds(algorithm: string, size: number, end: number, folder: string): Solver | undefined {
  if (spawnSync('xmds2', ['--help']).error) return undefined;
  return async (effort) => {
    writeFileSync(join(folder, 'beam.xmds'), script(algorithm, size, end, effort));
    execFileSync('xmds2', ['beam.xmds'], { cwd: folder, stdio: 'pipe' });
    const log = execFileSync('./beam', { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
    // The file ends with the real parts, a count, and the imaginary parts.
    const parts = new Float64Array(new Uint8Array(readFileSync(join(folder, 'field.dat'))).buffer).slice(
      -2 * size * size - 1,
    );
    const field = new Float64Array(2 * size * size).map((_, at) => parts[(at >> 1) + (at % 2) * (size * size + 1)]);
    return { field, seconds: Number(/^seconds (.*)$/m.exec(log)![1]) };
  };
}
