// A crystal's stability, with changes of its cell, and the way down from it.

import { isNearlyUniform } from '../../energy/uniform.ts';
import { samplesPerWidth } from '../../functional/grid.ts';
import { energyToReduced } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { CellFreedom } from '../../model/choices.ts';
import { fixedIn, type Problem, type ReducedField } from '../../model/problem.ts';
import { combine } from '../../native/vectors.ts';
import { type Descent, pushedOff } from '../descent/descend.ts';
import { type Refinement, relax } from '../descent/relax.ts';
import { classify } from '../shape/classify.ts';
import type { Certification } from '../stability/certify.ts';
import { type Evidence, gatherEvidence, uniformEvidence, verdictOf } from '../stability/verdict.ts';
import { inJudgedBox, sectionOf } from './boxes.ts';
import { type CellEnergy, strainsOf } from './cell-energy.ts';
import { cellEnergy } from './cells.ts';
import { crystallize, squaredUp } from './crystallize.ts';
import { relaxedCrystalIn } from './describe.ts';
import { isRectangular } from './metric.ts';
import { OF_STATES } from './operations.ts';
import { peaksOf } from './peaks.ts';
import { gridErrorsOf, stressesOf, summarizeCrystal } from './summary.ts';

/** A reduced shear stress below this is none: relaxation can leave a tenth of it where symmetry allows none. */
const NO_STRESS = 1e-6;
const MOST_PUSHED_STRAIN = 0.15;
/** A mode that mostly strains the cell may leave the samples almost as they are, so it counts as moving them this much. */
const LEAST_MODE_SIZE = 3;

/** The crystal in the box of its verdict, with every strain that it is stationary under. */
function onTrial(problem: Problem, stored: ReducedField): CellEnergy {
  const section = sectionOf(stored);
  const rank = section.shape.length;
  // Some strains of a box do nothing to tubes that lie in it askew, and would pass for soft modes.
  const isUpright = rank > 0 && peaksOf(section, OF_STATES.field).basis.length === rank;
  const mayShear =
    problem.domain.cell === 'free' && isUpright && stressesOf(problem, section).shear.every((each) => each < NO_STRESS);
  const strains =
    rank === 0 ? [] : strainsOf(mayShear ? 'shear' : (problem.domain.cell as CellFreedom), problem.domain.dim, rank);
  return cellEnergy(problem, inJudgedBox(stored), strains);
}

function evidenceOn(problem: Problem, stored: ReducedField, trial: CellEnergy, total: number): Evidence {
  const { field } = trial.space;
  if (isNearlyUniform(field)) return uniformEvidence(trial.problem, field);
  const section = sectionOf(stored);
  const samples = samplesPerWidth(fixedIn(problem, section.lengths), section.shape);
  return gatherEvidence(trial, energyToReduced(trial.problem, total), gridErrorsOf(problem, section).measured, samples);
}

/** A crystal lands polished, so this only judges and names it. Its energies are densities. */
export function certifyCrystal(problem: Problem, field: ReducedField): Certification {
  const trial = onTrial(problem, field);
  const { gradientEnergy, bulkEnergy, chemicalPotential, chemicalPotentials, energy } = trial.grid.report();
  const evidence = evidenceOn(problem, field, trial, energy);
  if (evidence.doubt) return { failure: evidence.doubt };
  const volume = volumeOf(trial.problem);
  const certificate = {
    ...verdictOf(problem, evidence),
    ...{ gradientEnergy: gradientEnergy / volume, bulkEnergy: bulkEnergy / volume, chemicalPotential },
    ...(chemicalPotentials && { chemicalPotentials }),
    judgedIn: trial.space.field.lengths,
  };
  const summary = { ...summarizeCrystal(problem, field, classify(field)), crystal: relaxedCrystalIn(field) };
  return { landing: { field, summary, certificate } };
}

/** Leaves a saddle in the box of its verdict, and crystallizes again. */
export async function descendCrystal(problem: Problem, stored: ReducedField, options: Descent): Promise<Refinement> {
  const energy = onTrial(problem, stored);
  const { values: x, tolerance } = pushedOff(energy, options, LEAST_MODE_SIZE);
  // A weak pattern weighs so little that a push of the usual size would crush its cell.
  const share = Math.min(1, MOST_PUSHED_STRAIN / energy.largestStrainAt(x));
  combine([x], [x, energy.space.origin], [share, 1 - share]);
  const limits = { tolerance: share * tolerance, maxSteps: options.maxSteps };
  if (isRectangular(energy.boxWavesAt(x), 1e-3)) return crystallize(problem, energy.space.fieldAt(x), 'near', limits);
  const { field, steps } = await relax(energy, limits, x);
  const crystal = await crystallize(problem, squaredUp(problem, field, energy.boxWavesAt(x)) ?? field, 'near', limits);
  return { ...crystal, steps: steps + crystal.steps };
}
