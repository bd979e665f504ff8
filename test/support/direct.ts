/** The transforms as plain sums over their basis functions: slow, and obviously right. */

/** exp(iπ·numerator/denominator), with the whole turns taken off exactly. */
function turn(numerator, denominator) {
  const angle = (Math.PI * (numerator % (2 * denominator))) / denominator;
  return [Math.cos(angle), Math.sin(angle)];
}

const MODES = {
  fourier: (k, n, length) => turn(2 * k * n, length),
  cosine: (k, n, length) => [turn(k * (2 * n + 1), 2 * length)[0], 0],
  sine: (k, n, length) => [turn((k || length) * (2 * n + 1), 2 * length)[1], 0],
  'quarter-cosine': (k, n, length) => [turn((2 * k + 1) * (2 * n + 1), 4 * length)[0], 0],
  'quarter-sine': (k, n, length) => [turn((2 * k + 1) * (2 * n + 1), 4 * length)[1], 0],
};

/** Amplitudes by projection on the modes (`forward`), or values as their sum (`inverse`). */
export function directTransform(values, shape, axis, basis, direction) {
  const length = shape[axis];
  const stride = axis === 0 ? 1 : shape[0];
  const range = Array.from({ length }, (_, n) => n);
  const modes = range.map((k) => range.map((n) => MODES[basis](k, n, length)));
  const norms = modes.map((mode) => mode.reduce((sum, [re, im]) => sum + re * re + im * im, 0));
  const result = new Float64Array(values.length);
  for (let point = 0; 2 * point < values.length; point++) {
    const own = Math.floor(point / stride) % length;
    for (const other of range) {
      const [re, im] = direction === 'inverse' ? modes[other][own] : modes[own][other];
      const [a, b] = direction === 'inverse' ? [re, im] : [re / norms[own], -im / norms[own]];
      const at = 2 * (point + (other - own) * stride);
      result[2 * point] += a * values[at] - b * values[at + 1];
      result[2 * point + 1] += a * values[at + 1] + b * values[at];
    }
  }
  return result;
}
