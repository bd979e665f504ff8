/** Yoshida's compositions of Strang's step, as Bandrauk and Shen use them. The weights run from the centre outwards. */
import { total } from '../tableaux';
import { defineSplitting, ofStrang } from './splitting';

const OUTER: Record<number, readonly number[]> = {
  4: [1 / (2 - Math.cbrt(2))],
  6: [-1.17767998417887, 0.235573213359357, 0.78451361047756],
  8: [
    0.311790812418427, -1.55946803821447, -1.6789692825964, 1.66335809963315, -1.06458714789183, 1.36934946416871,
    0.629030650210433,
  ],
};

export const yoshidaWeights = (order: number): number[] => [
  ...OUTER[order].toReversed(),
  1 - 2 * total(OUTER[order]),
  ...OUTER[order],
];

export const [yoshida4, yoshida6, yoshida8] = [4, 6, 8].map((order) =>
  defineSplitting(
    {
      name: `yoshida${order}`,
      summary: `Spectral split-step: ${yoshidaWeights(order).length} Strang steps, some of them backwards`,
      order,
    },
    ofStrang(yoshidaWeights(order)),
    true,
  ),
);
