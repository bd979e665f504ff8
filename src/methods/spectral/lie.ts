import { defineSplitting, inTurn } from './splitting';

export const lie = defineSplitting(
  { name: 'lie', summary: 'Spectral split-step: a whole local flow, then a whole linear flow', order: 1 },
  inTurn(1, 1),
);
