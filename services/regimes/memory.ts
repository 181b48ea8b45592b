// The most memory that one run holds, while it trains and then on its grid.

import { peakBytes } from '../model/grid.ts';
import type { Problem } from '../model/problem.ts';
import type { FeatureSettings, RunSettings } from '../model/settings.ts';
import { gridFor } from './choose.ts';

/** Float64 copies of the weights: they, their gradient, Adam's moments, a record's, and the kernel's own in float32. */
const WEIGHT_COPIES = 8;
/** L-BFGS adds two for each step that it remembers, and these for its line search. */
const LBFGS = { memory: 30, copies: 6 };
/** Float64 numbers for each coordinate of a training point. */
const POINT_COPIES = 4;

/** At most so many cosines and sines feed the first layer. */
function inputsOf(features: FeatureSettings, dim: number): number {
  const { count = 0, maxFrequency = 0 } = features as { count?: number; maxFrequency?: number };
  if (features.kind === 'cartesian') return (2 * maxFrequency + 1) ** Math.min(dim, features.axes ?? dim);
  return 2 * (count + dim * Math.max(1, maxFrequency));
}

export function trainingBytes(
  { domain: { dim }, fields }: Problem,
  { method, features, network, training }: RunSettings,
): number {
  if (method === 'grid') return 0;
  const { width, blocks } = network;
  const { points, lbfgsSteps, lbfgsPoints = 4 * points } = training;
  const weights = width * (Math.max(...features.map((each) => inputsOf(each, dim))) + 2 * blocks * (width + 1));
  const copies = WEIGHT_COPIES + (lbfgsSteps > 0 ? LBFGS.copies + 2 * Math.min(LBFGS.memory, lbfgsSteps) : 0);
  const coordinates = dim * (points + (lbfgsSteps > 0 ? lbfgsPoints : 0));
  return Float64Array.BYTES_PER_ELEMENT * (fields.length * copies * weights + POINT_COPIES * coordinates);
}

export function gridBytes({ fields }: Problem, shape: readonly number[]): number {
  return fields.length * peakBytes(shape);
}

export function runBytes(problem: Problem, settings: RunSettings): number {
  return Math.max(trainingBytes(problem, settings), gridBytes(problem, gridFor(problem, settings)));
}
