// Brings a field and its cell to rest together. Each field has its own box.

import { eachComponent } from '../../field/components.ts';
import { rearranged, stridesOf } from '../../field/indexing.ts';
import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import { fastSize } from '../../model/grid.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { type Limits, type Refinement, relax } from '../descent/relax.ts';
import { sidesEnergy } from './cells.ts';

/** A box gets a new grid when a side has changed by this factor. */
const STRETCHED = 1.25;
/** A side that has grown by this factor is taken to be on its way to infinity. */
const RUNAWAY = 1.5;
/** Samples for each width, on which a crystal's energy is usually good to 1e-5. */
export const WORKING_SAMPLES = 1.28;

export function gridOfBox(problem: Problem, lengths: readonly number[], samples: number): number[] {
  return lengths.map((length) => fastSize(Math.max(16, (samples * length) / reduce(problem).width)));
}

/** The first slice across an axis. */
function withoutAxis({ shape, lengths, values }: ReducedField, axis: number): ReducedField {
  const [sides, rest, strides] = [shape, lengths, stridesOf(shape)].map((list) => list.toSpliced(axis, 1));
  return { shape: sides, lengths: rest, values: rearranged(values, sides, (each, index) => index * strides[each]) };
}

/**
 * Relaxes the field and the sides, on a grid of so many samples for each width. Where tubes or layers bend
 * or meet a fault, a side can grow for ever, to dilute that. The limit is the pattern across it, so that is taken.
 */
export async function relaxSides(
  problem: Problem,
  start: ReducedField,
  samples: number,
  limits: Limits,
): Promise<Refinement> {
  let inFirstBox = start;
  for (let [field, first, steps] = [start, start.lengths, 0]; ; ) {
    const energy = sidesEnergy(problem, resample(field, gridOfBox(problem, field.lengths, samples)), STRETCHED);
    const relaxed = await relax(energy, { ...limits, maxSteps: limits.maxSteps - steps });
    steps += relaxed.steps;
    if (field.shape.length === start.shape.length) inFirstBox = relaxed.field;
    if (relaxed.outcome !== 'strayed') return { ...relaxed, steps, inFirstBox };
    field = relaxed.field;
    const growths = field.lengths.map((length, axis) => length / first[axis]);
    const axis = growths.indexOf(Math.max(...growths));
    // Sides that all grow together are only finding the pattern's size.
    if (growths[axis] > RUNAWAY * Math.max(1, Math.min(...growths)))
      [field, first] = [eachComponent(field, (each) => withoutAxis(each, axis)), first.toSpliced(axis, 1)];
  }
}
