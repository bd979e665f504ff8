/** The operator of a stationary state, on a method's own grid, computed by the CPU for whole fields at a time. */
import { array, SCALAR, type DeviceArray } from '../backend/arrays';
import type { Machine } from '../backend/backend';
import { cpuBackend } from '../backend/cpu/backend';
import { map, reduce, sum, type Program } from '../backend/operations';
import { program } from '../backend/program';
import { formula } from '../formula/template';
import { abs2, add, mul, variable } from '../formula/tree';
import { atDensities } from '../problem/densities';
import { dispersionOf, partsOfG } from '../problem/equation';
import { cellVolume, pointsOf } from '../problem/grid';
import type { Problem } from '../problem/problem';
import { setUp } from './method';
import type { Space } from './space';

/** Values for every field. */
export type Fields = readonly Float64Array[];

/**
 * With u_t = −iσH u and σ the sign of the dispersion, H = −|a|Δ − σg is bounded below, and a state
 * that turns as exp(iωt) has H u = −σω u.
 */
export class Hamiltonian {
  readonly signs: readonly number[];
  private readonly shares?: Float64Array;
  private readonly inputs: readonly DeviceArray[];
  private readonly outputs: readonly DeviceArray[];
  private readonly attraction = array('attraction', SCALAR, 'real');
  private readonly programs: Record<'apply' | 'smooth' | 'attract', Program>;
  private machine!: Machine;

  private constructor(
    problem: Problem,
    readonly space: Space,
  ) {
    const { fields, bind } = setUp(problem, space);
    const { equations, time } = problem;
    const [shift, scale] = [variable('shift'), variable('scale')];
    this.shares = space.shares?.();
    this.signs = equations.map((equation) => Math.sign(dispersionOf(equation, 0).im));
    this.inputs = fields;
    this.outputs = fields.map(() => array('result', space.shape, 'complex'));
    const g = equations.map(({ phase }, n) => mul(this.signs[n], bind(phase, formula`${time.start}`)));
    const apply = fields.flatMap((u, n) => {
      const { operations, value } = space.linear(u, equations[n]);
      return [...operations, map([this.outputs[n], formula`i * ${this.signs[n]} * ${value} - ${g[n]} * ${u}`])];
    });
    // The preconditioner of Antoine, Levitt and Tang: the dispersion's inverse between two halves of the trap's.
    const smooth = fields.flatMap((u, n) => {
      const trap = mul(-this.signs[n], bind(partsOfG(equations[n]).given, formula`${time.start}`));
      const half = formula`1 / sqrt(${shift} + max(0, re(${trap})))`;
      const duration = formula`-i * ${this.signs[n]} / ${shift}`;
      return [
        ...space.resolve(this.outputs[n], mul(half, u), equations[n], duration),
        map([this.outputs[n], mul(half, this.outputs[n])]),
      ];
    });
    const scaled = fields.map((u) => mul(scale, abs2(u)));
    const density = add(...fields.map((u, n) => mul(space.weight, atDensities(g[n], fields, scaled), abs2(u))));
    this.programs = {
      apply: program('apply', apply),
      smooth: program('smooth', smooth, [shift]),
      attract: program('attract', [{ ...reduce(sum(this.attraction, density)), over: space.shape }], [scale]),
    };
  }

  /** The space must be one that no machine has used. */
  static async load(problem: Problem, space: Space): Promise<Hamiltonian> {
    const hamiltonian = new Hamiltonian(problem, space);
    hamiltonian.machine = await cpuBackend({ memory: Infinity }).load(Object.values(hamiltonian.programs));
    space.tables.refresh(hamiltonian.machine);
    return hamiltonian;
  }

  private async run(
    which: Program,
    fields: Fields,
    results: readonly DeviceArray[],
    ...inputs: number[]
  ): Promise<Fields> {
    fields.forEach((values, n) => this.machine.write(this.inputs[n], values));
    await this.machine.run(which, 1, () => inputs);
    return this.machine.read(...results);
  }

  apply(fields: Fields): Promise<Fields> {
    return this.run(this.programs.apply, fields, this.outputs);
  }

  /** Roughly (shift + H)⁻¹, and positive. */
  smooth(fields: Fields, shift: number): Promise<Fields> {
    return this.run(this.programs.smooth, fields, this.outputs, shift);
  }

  /** Σ ∫ σ·g(scale·|u|²)·|u|². */
  async attractionAt(fields: Fields, scale: number): Promise<number> {
    return (
      (await this.run(this.programs.attract, fields, [this.attraction], scale))[0][0] *
      cellVolume(this.space.tables.grid)
    );
  }

  /** Re ∫ conj(a)·b. */
  product(a: Float64Array, b: Float64Array): number {
    const { shares } = this;
    const { grid } = this.space.tables;
    let total = 0;
    for (let point = pointsOf(grid) - 1; point >= 0; point--) {
      total += (shares ? shares[point] : 1) * (a[2 * point] * b[2 * point] + a[2 * point + 1] * b[2 * point + 1]);
    }
    return total * cellVolume(grid);
  }

  dispose(): void {
    this.machine.dispose();
  }
}
