// Many sketches get a few steps on a coarse grid, the lowest of them get more, and one is relaxed to the end.

import { energyOn } from '../../energy/choose.ts';
import type { BoxEnergy } from '../../energy/energy.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { onAxes } from '../../field/axes.ts';
import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { fieldIn, type Problem, type ReducedField } from '../../model/problem.ts';
import { pick, sectionProblem } from '../../model/section.ts';
import { COARSE_RESIDUAL, coarseShape } from '../descent/from-rough.ts';
import { raisedBy } from '../descent/raised-by.ts';
import { type Limits, type Refinement, relax } from '../descent/relax.ts';
import type { Sketch } from './family.ts';

/** A longer step could carry a sketch over its barrier, to a uniform state that is metastable. */
export const FIRST_REACH = 0.3;
/** On the grid of a rough start, a lattice's energy depends more on how it lies to the grid than on how well it fits. */
const SAMPLES_PER_WIDTH = 1.28;
/** The steps of the first round, and as multiples of those, the most that the second and the third take. */
const STEPS = { glance: 6, coarse: 3, fine: 2 };
const FINE_RESIDUAL = 1e-5;
/** How many go on to the second round and the third, besides those that a rank passes over. */
const KEPT = { coarse: 8, fine: 6 };
/** As shares of the energy: what the coarse grid cannot tell apart, and what is taken for one state. */
const CLOSE = 1e-4;
const SAME = 1e-7;

/** A sketch on its way down, on the axes that it varies along. */
export interface Trial {
  sketch: Sketch;
  axes: number[];
  section: Problem;
  field: ReducedField;
  /** Infinite once it has melted: random starts find the uniform state well enough. */
  density: number;
  steps: number;
}

export function trialOf(problem: Problem, sketch: Sketch, grid: number[]): Trial {
  const axes = (reduce(problem).hasSections && sketch.axes) || [...grid.keys()];
  const section = axes.length === grid.length ? problem : sectionProblem(problem, axes);
  const shape = grid.map((side, axis) => (axes.includes(axis) ? side : 1));
  const field = fieldIn(section, pick(shape, axes), sketch.draw(shape));
  return { sketch, axes, section, field, density: Number.POSITIVE_INFINITY, steps: 0 };
}

async function advanced(trial: Trial, energy: BoxEnergy, limits: Limits & { reach?: number }): Promise<Trial> {
  const { field, energy: total, steps } = await relax(energy, limits);
  const density =
    isNearlyUniform(field) || Number.isNaN(total) ? Number.POSITIVE_INFINITY : total / volumeOf(trial.section);
  return { ...trial, field, density, steps: trial.steps + steps };
}

/** Takes each item a step further, one at a time, and holds only the lowest. */
async function lowestOf<Item>(items: Item[], count: number, step: (item: Item) => Promise<Trial>): Promise<Trial[]> {
  let lowest: Trial[] = [];
  for (const item of items)
    lowest = [...lowest, await step(item)].sort((a, b) => a.density - b.density || 0).slice(0, count);
  return lowest;
}

/** The lowest, or the one that many places above it, or failing that the last that has not melted. */
function atRank(trials: Trial[], rank: number): Trial {
  const distinct = trials.filter(
    ({ density }, at) => at === 0 || (Number.isFinite(density) && density > raisedBy(trials[at - 1].density, SAME)),
  );
  return distinct[Math.min(rank, distinct.length - 1)];
}

function onGrid(trial: Trial, grid: number[], limits: Limits): Promise<Trial> {
  return advanced(trial, energyOn(trial.section, resample(trial.field, pick(grid, trial.axes))), limits);
}

/** The sketch that leads to the state of this rank, nearly at rest. There must be a sketch. */
export async function sift(
  problem: Problem,
  sketches: Sketch[],
  rank: number,
  grid: number[],
  limits: Limits,
  glance: number = STEPS.glance,
): Promise<Trial> {
  const upTo = (steps: number, tolerance: number): Limits => ({
    tolerance: Math.max(tolerance, limits.tolerance),
    maxSteps: Math.min(steps, limits.maxSteps >> 2),
    isPreliminary: true,
  });
  const onCoarse = (trial: Trial, steps: number): Promise<Trial> =>
    advanced(trial, energyOn(trial.section, trial.field, 'rough'), {
      ...upTo(steps, COARSE_RESIDUAL),
      reach: FIRST_REACH,
    });

  const shape = coarseShape(problem, grid, SAMPLES_PER_WIDTH);
  const glanced = await lowestOf(sketches, rank + KEPT.coarse, (sketch) =>
    onCoarse(trialOf(problem, sketch, shape), glance),
  );
  const coarse = await lowestOf(glanced, rank + KEPT.fine, (trial) => onCoarse(trial, STEPS.coarse * glance));
  const close = coarse.filter(({ density }) => density <= raisedBy(atRank(coarse, rank).density, CLOSE));
  const fine = await lowestOf(close, close.length, (trial) =>
    onGrid(trial, grid, upTo(STEPS.fine * glance, FINE_RESIDUAL)),
  );
  return atRank(fine, rank);
}

/** A field on some axes, spread along the rest. */
export function inWholeBox(
  problem: Problem,
  { axes, field }: Pick<Trial, 'axes' | 'field'>,
  grid: number[],
): ReducedField {
  const places = grid.map((_, axis) => axes.indexOf(axis));
  return fieldIn(problem, grid, onAxes(field, places, grid));
}

/** Its steps count that one sketch's alone. */
export async function finish(problem: Problem, chosen: Trial, grid: number[], limits: Limits): Promise<Refinement> {
  const left = ({ steps }: Trial): Limits => ({ ...limits, maxSteps: limits.maxSteps - steps });
  const last = await onGrid(chosen, grid, left(chosen));
  const whole = await relax(energyOn(problem, inWholeBox(problem, last, grid)), left(last));
  return { ...whole, steps: last.steps + whole.steps };
}
