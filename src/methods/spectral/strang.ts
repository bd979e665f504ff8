import { defineSplitting } from './splitting';

export const strang = defineSplitting(
  { name: 'strang', summary: 'Spectral split-step: a linear flow between two half local flows', order: 2 },
  { local: [0.5, 0.5], linear: [1] },
);
