/** The weights that give a derivative at `place` from values at `nodes`, by differentiating Lagrange's polynomials. */
export function stencilWeights(nodes: readonly number[], place: number, order: number): number[] {
  return nodes.map((own, n) => {
    // The polynomial's derivatives at the place, as it gains one factor after another.
    const slopes = Array.from({ length: order + 1 }, (_, k) => Number(k === 0));
    nodes.forEach((other, m) => {
      for (let k = order; k >= 0 && m !== n; k--)
        slopes[k] = ((place - other) * slopes[k] + k * (slopes[k - 1] ?? 0)) / (own - other);
    });
    return slopes[order];
  });
}
