import { defineSplitting, inTurn } from './splitting';

const [a1, a2, b1] = [0.2671713590009776, -0.03382790966950567, -0.361837907604416];
const [a3, b2] = [1 - 2 * (a1 + a2), 0.5 - b1];

/** The splitting that Biswas and Ketcheson call AK4, and compare their methods with. */
export const ak4 = defineSplitting(
  { name: 'ak4', summary: 'Spectral split-step in four stages', order: 4 },
  inTurn(a1, b1, a2, b2, a3, b2, a2, b1, a1),
);
