import { isNearlyUniform } from '../../energy/uniform.ts';
import type { Crystal } from '../../model/crystal.ts';
import type { ReducedField } from '../../model/problem.ts';
import { spanOf } from './metric.ts';
import { OF_STATES, operationsOf, type Tolerance } from './operations.ts';
import { peaksOf } from './peaks.ts';
import { phaseNameOf } from './phase-name.ts';
import { reflectionsOf } from './reflections.ts';
import { type Structure, structureOf } from './structure.ts';

const UNIFORM: Crystal = {
  phase: 'uniform',
  cell: { lengths: [], angles: [] },
  symmetryTolerance: OF_STATES.field,
  peaks: [],
};

/** `noise` is the power that a wave may have by chance. */
function crystalFrom(structure: Structure, tolerance: Tolerance, noise: number = 0): Crystal {
  const { group, cell } = structure;
  return {
    phase: phaseNameOf(structure),
    ...(group && { [cell.lengths.length === 3 ? 'spaceGroup' : 'planeGroup']: group }),
    cell,
    symmetryTolerance: tolerance.field,
    peaks: reflectionsOf(structure, noise),
  };
}

/** What a state is whose cell has relaxed. At the least, its box is its cell. */
export function relaxedCrystalIn(field: ReducedField): Crystal {
  return isNearlyUniform(field)
    ? UNIFORM
    : crystalFrom(structureOf(peaksOf(field, OF_STATES.field), OF_STATES), OF_STATES);
}

/** What a field in a fixed box is as a crystal. Nothing if it has walls, is flat, or has no symmetry but its box's periods. */
export function crystalIn(field: ReducedField, tolerance: Tolerance): Crystal | undefined {
  if (field.walls || field.shape.length > 3 || isNearlyUniform(field)) return undefined;
  const peaks = peaksOf(field, tolerance.field);
  const rank = peaks.basis.length;
  const fillsBox = rank === field.shape.length && spanOf(peaks.basis) === 1;
  if (rank === 0 || (fillsBox && operationsOf(peaks, tolerance).length === 1)) return undefined;
  // What lies off the lattice is taken for white noise, and a peak must stand well above it.
  return crystalFrom(structureOf(peaks, tolerance), tolerance, (40 * peaks.leftover) / field.values.length);
}
