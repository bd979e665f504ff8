import * as z from 'zod';
import { iterationOptions } from '../iteration';
import { defineMethod } from '../method';
import { DIFFERENCE_BOUNDARIES, stencilObjection } from './midpoint-step';
import { relaxedStepper } from './relaxation';
import { DifferenceSpace } from './space';

/** Relaxation with its system factored, in Douglas's form. In 1D there is nothing to factor. */
export const adi = defineMethod({
  name: 'adi',
  summary: 'Alternating directions: finite differences with one sweep of cyclic reduction along each axis',
  order: 2,
  conserves: [],
  accepts: { terms: ['linear', 'phase', 'gain', 'source'], boundaries: DIFFERENCE_BOUNDARIES },
  objection: (problem) => stencilObjection(problem, false),
  options: z.strictObject({}),
  space: (problem) => new DifferenceSpace(problem),
  plan: (setup) => relaxedStepper(setup, iterationOptions.parse({}), 'factored'),
});
