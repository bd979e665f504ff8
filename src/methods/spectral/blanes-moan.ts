import { defineSplitting, inTurn } from './splitting';

const [b1, b2, b3] = [0.0829844064174052, 0.396309801498368, -0.0390563049223486];
const [a1, a2] = [0.245298957184271, 0.60487266571108];
const a3 = 0.5 - a1 - a2;

/** SRKN₆ᵇ of Blanes and Moan, "Practical symplectic partitioned Runge-Kutta and Runge-Kutta-Nyström methods". */
export const blanesMoan = defineSplitting(
  {
    name: 'blanes-moan',
    summary: 'Spectral split-step in six stages, with weights that make its error small',
    order: 4,
  },
  inTurn(b1, a1, b2, a2, b3, a3, 1 - 2 * (b1 + b2 + b3), a3, b3, a2, b2, a1, b1),
);
