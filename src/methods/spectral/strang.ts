import { defineSplitting, ofStrang } from './splitting';

export const strang = defineSplitting(
  { name: 'strang', summary: 'Spectral split-step: a linear flow between two half local flows', order: 2 },
  ofStrang([1]),
);
