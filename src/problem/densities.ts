/** Formulas that hold the fields only through their densities |u|². */
import { expand } from '../formula/expand';
import { call, isCall, rewriter, type Expr } from '../formula/tree';

/** The formula with other values in place of the densities of `fields`. */
export function atDensities(expr: Expr, fields: readonly Expr[], densities: readonly Expr[]): Expr {
  return rewriter((node) => {
    if (!(isCall(node, 'abs2') || isCall(node, 'abs')) || !fields.includes(node.args[0])) return undefined;
    const density = densities[fields.indexOf(node.args[0])];
    return node.name === 'abs' ? call('sqrt', density) : density;
  })(expr);
}

/** Its degree as a polynomial in the densities, if it is one. */
export function degreeInDensities(expr: Expr): number | undefined {
  const powers = expand(expr).map(({ factors }) =>
    factors
      .filter(({ base }) => base.hasField)
      .reduce(
        (sum, { base, power }) =>
          sum +
          (isCall(base, 'abs2') && base.args[0].kind === 'variable' && Number.isInteger(power) && power > 0
            ? power
            : NaN),
        0,
      ),
  );
  return powers.includes(NaN) ? undefined : Math.max(0, ...powers);
}
