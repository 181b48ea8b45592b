// Brings a field and its cell to rest together. Fields are in the reduced variable, and each has its own box.

import { gather, offsetTable, stridesOf } from '../../field/indexing.ts';
import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import type { CellFreedom } from '../../model/choices.ts';
import { fastSize } from '../../model/grid.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { copyOf } from '../../native/vectors.ts';
import { type LbfgsResult, minimize } from '../../optimize/lbfgs.ts';
import { findStationary } from '../../optimize/newton.ts';
import { type Limits, MEMORY, newtonOptions, type Refinement } from '../descent/refine.ts';
import { translationsOf } from '../energy/translations.ts';
import { CellEnergy, strainsOf } from './cell-energy.ts';

/** A box gets a new grid when a side has changed by this factor. */
const STRETCHED = 1.25;
/** A side that has grown by this factor is taken to be on its way to infinity. */
const RUNAWAY = 1.5;
/** Samples for each width, on which a crystal's energy is usually good to 1e-5. */
export const WORKING_SAMPLES = 1.28;

/** Its `energy` is a density. */
export interface CellRefinement extends Refinement {
  /** The metric of the box's waves, which alone shows a shear. */
  boxWaves: number[][];
}

export function gridOfBox(problem: Problem, lengths: readonly number[], samples: number): number[] {
  return lengths.map((length) => fastSize(Math.max(16, (samples * length) / reduce(problem).width)));
}

function resultOf(
  energy: CellEnergy,
  x: Float64Array,
  { outcome, value, residual, steps }: Omit<LbfgsResult, 'evaluations'>,
): CellRefinement {
  const unpacked = energy.unpack(x);
  return { ...unpacked, outcome, energy: value / unpacked.field.values.length, residual, steps };
}

/** It stops if a side changes by the factor `leash`. */
export async function goDownhill(
  energy: CellEnergy,
  limits: Limits,
  from: Float64Array = energy.start,
  leash: number = 1.5,
): Promise<CellRefinement> {
  const x = copyOf(from);
  const hasStrayed = (): boolean => energy.growthsAt(x).some((growth) => growth > leash || growth < 1 / leash);
  return resultOf(energy, x, await minimize(energy, x, { ...limits, memory: MEMORY + 2, hasStrayed }));
}

/** The first slice across an axis. */
function withoutAxis({ shape, lengths, values }: Field, axis: number): Field {
  const [sides, rest, strides] = [shape, lengths, stridesOf(shape)].map((list) => list.toSpliced(axis, 1));
  return {
    shape: sides,
    lengths: rest,
    values: gather(
      values,
      offsetTable(sides, (each, index) => index * strides[each]),
    ),
  };
}

/**
 * Goes downhill in the field and the sides, on a grid of so many samples for each width. Where tubes or layers bend
 * or meet a fault, a side can grow for ever, to dilute that. The limit is the pattern across it, so that is taken.
 */
export async function relaxSides(
  problem: Problem,
  start: Field,
  samples: number,
  limits: Limits,
): Promise<CellRefinement> {
  let inFirstBox = start;
  for (let [field, first, steps] = [start, start.lengths, 0]; ; ) {
    const strains = strainsOf(problem.cell as CellFreedom, field.shape.length);
    const energy = new CellEnergy(problem, resample(field, gridOfBox(problem, field.lengths, samples)), strains);
    const relaxed = await goDownhill(energy, { ...limits, maxSteps: limits.maxSteps - steps }, energy.start, STRETCHED);
    steps += relaxed.steps;
    if (field.shape.length === start.shape.length) inFirstBox = relaxed.field;
    if (relaxed.outcome !== 'strayed') return { ...relaxed, steps, inFirstBox };
    field = relaxed.field;
    const growths = field.lengths.map((length, axis) => length / first[axis]);
    const axis = growths.indexOf(Math.max(...growths));
    // Sides that all grow together are only finding the pattern's size.
    if (growths[axis] > RUNAWAY * Math.max(1, Math.min(...growths)))
      [field, first] = [withoutAxis(field, axis), first.toSpliced(axis, 1)];
  }
}

/** To the stationary point nearby, or where there is none, downhill. The pattern may not slide over its grid meanwhile. */
export async function polishSides(problem: Problem, field: Field, limits: Limits): Promise<CellRefinement> {
  const energy = new CellEnergy(
    problem,
    field,
    strainsOf(problem.cell as CellFreedom, field.shape.length),
    translationsOf(field),
  );
  const x = copyOf(energy.start);
  const nearby = resultOf(energy, x, findStationary(energy, x, newtonOptions(problem, field, limits.tolerance)));
  if (nearby.outcome === 'converged') return nearby;
  const downhill = await goDownhill(energy, limits);
  return downhill.residual < nearby.residual ? downhill : nearby;
}
