import { isNearlyUniform } from '../../energy/uniform.ts';
import { mirrored } from '../../field/walls.ts';
import type { Crystal } from '../../model/crystal.ts';
import type { ReducedField } from '../../model/problem.ts';
import { isPlainlyIrregular } from './irregular.ts';
import { spanOf } from './metric.ts';
import { OF_STATES, operationsOf, type Tolerance } from './operations.ts';
import { blendOf, peaksOf } from './peaks.ts';
import { phaseNameOf } from './phase-name.ts';
import { reflectionsOf } from './reflections.ts';
import { type Structure, structureOf } from './structure.ts';

/** What a box that does not fit a crystal can do to it. Its droplets stay round, so its field is not merely stretched. */
const OF_STRAINED: Tolerance = { field: 0.2, cell: 0.1 };
/** Of a field between walls, with its images. */
const MOST_MIRRORED = 2 ** 22;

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

function periodicCrystalIn(field: ReducedField, tolerance: Tolerance): Crystal | undefined {
  if (isPlainlyIrregular(field, tolerance)) return undefined;
  const peaks = peaksOf(field, tolerance.field);
  const rank = peaks.basis.length;
  const fillsBox = rank === field.shape.length && spanOf(peaks.basis) === 1;
  if (rank === 0 || (fillsBox && operationsOf(peaks, tolerance).length === 1)) return undefined;
  // What lies off the lattice is taken for white noise, and a peak must stand well above it.
  const crystal = crystalFrom(structureOf(peaks, tolerance), tolerance, (40 * peaks.leftover) / field.values.length);
  const strainedPhase = rank === 3 && !crystal.phase && phaseNameOf(structureOf(peaks, OF_STRAINED));
  return { ...crystal, ...(strainedPhase && { strainedPhase }) };
}

/** With its images, any field between walls repeats and has mirror planes. So only a known 3D crystal is news. */
function walledCrystalIn(field: ReducedField, tolerance: Tolerance): Crystal | undefined {
  const size = field.values.length * 2 ** (field.walls ?? []).filter(Boolean).length;
  if (field.shape.length < 3 || size > MOST_MIRRORED) return undefined;
  const crystal = periodicCrystalIn(mirrored(field), tolerance);
  return crystal?.spaceGroup && (crystal.phase || crystal.strainedPhase) ? crystal : undefined;
}

/** What a field in a fixed box is as a crystal. Nothing if it is flat, or has no symmetry but what its box gives it. */
export function crystalIn(field: ReducedField, tolerance: Tolerance): Crystal | undefined {
  if (field.shape.length > 3 || isNearlyUniform(field)) return undefined;
  return (field.walls ? walledCrystalIn : periodicCrystalIn)(blendOf(field), tolerance);
}
