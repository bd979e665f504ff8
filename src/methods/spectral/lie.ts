import { defineSplitting } from './splitting';

export const lie = defineSplitting(
  { name: 'lie', summary: 'Spectral split-step: a whole local flow, then a whole linear flow', order: 1 },
  { local: [1, 0], linear: [1] },
);
