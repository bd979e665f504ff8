const numbers = new Float64Array(3);
const words = new Uint32Array(numbers.buffer);

/** A number in (0, 1) from the bits of the seed and the place. */
function uniform(stream: number): number {
  let state = stream;
  for (let n = 0; n <= words.length; n++) {
    state = Math.imul(state ^ (words[n] ?? 0) ^ (state >>> 16), 0x7feb352d) + 0x9e3779b9;
    state = Math.imul(state ^ (state >>> 15), 0x846ca68b);
  }
  return (((state ^ (state >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}

/** A normal deviate that depends on the seed and the place alone, and so not on the backend or the order of asking. */
export function noise(seed: number, x: number, y: number): number {
  numbers[0] = seed;
  numbers[1] = x + 0;
  numbers[2] = y + 0;
  return Math.sqrt(-2 * Math.log(uniform(1))) * Math.cos(2 * Math.PI * uniform(2));
}
