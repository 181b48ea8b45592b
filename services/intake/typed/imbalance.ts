// How nearly a field is a steady state of the true energy.
import { energyOn } from '../../energy/choose.ts';
import { spreadAmong } from '../../field/components.ts';
import { reduce, toReduced } from '../../functional/reduced.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { allocate, copyOf, dot } from '../../native/vectors.ts';

/** A larger file is judged by its ends alone. */
export const MOST_EVALUATED = 2 ** 22;
/** In widths. With larger cells the gradient terms count for nothing, and any mask of the phases would pass for steady. */
const COARSEST_CELL = 3;
/** A field that varies by less, in half gaps between the phases, has no pattern to judge. */
export const FAINTEST = 1e-6;

/**
 * The step that its residual asks for, as a share of its spread: near 0 for a steady state, and 1 where nothing can be
 * told. Short waves ask for short steps, so noise counts for no more than its size.
 */
export function imbalanceOf(problem: Problem, given: Field): number {
  const cell = Math.min(...given.lengths.map((length, axis) => length / given.shape[axis]));
  if (given.values.length > MOST_EVALUATED || cell > COARSEST_CELL * reduce(problem).width) return 1;
  const field = toReduced(problem, given);
  const spread = spreadAmong(field.values, problem.fields.length);
  if (spread < FAINTEST) return 1;
  const energy = energyOn(problem, field);
  const step = allocate(energy.space.origin.length);
  energy.evaluate(copyOf(energy.space.origin), step);
  energy.preconditionBulk(step);
  const share = Math.sqrt(dot(step, step) / step.length) / spread;
  return Number.isNaN(share) ? 1 : Math.min(share, 1);
}
