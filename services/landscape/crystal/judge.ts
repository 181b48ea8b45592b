import { combine } from '../../native/vectors.ts';
// A crystal's stability, with changes of its cell, and the way down from it. Fields are in the reduced variable.

import { samplesPerWidth } from '../../functional/grid.ts';
import { energyToReduced } from '../../functional/reduced.ts';
import type { CellFreedom } from '../../model/choices.ts';
import type { Certificate } from '../../model/outcomes.ts';
import { type Field, fixedIn, type Problem, volumeOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { type Descent, pushedOff } from '../descent/descend.ts';
import type { Refinement } from '../descent/refine.ts';
import { isNearlyUniform } from '../energy/uniform.ts';
import { classify } from '../shape/classify.ts';
import type { Certification } from '../stability/certify.ts';
import { type HessianSpectrum, hessianSpectrum, uniformEigenvalues } from '../stability/spectrum.ts';
import { FEW_MODES, gridNoiseOf, isInconclusive, MANY_MODES, softLimit, verdictOf } from '../stability/verdict.ts';
import { inJudgedBox, sectionOf } from './boxes.ts';
import { CellEnergy, strainsOf } from './cell-energy.ts';
import { crystallize, squaredUp } from './crystallize.ts';
import { relaxedCrystalIn } from './describe.ts';
import { isRectangular } from './metric.ts';
import { OF_STATES } from './operations.ts';
import { peaksOf } from './peaks.ts';
import { goDownhill } from './relax-cell.ts';
import { gridErrorsOf, stressesOf, summarizeCrystal } from './summary.ts';

/** A reduced shear stress below this is none. */
const NO_STRESS = 1e-7;
const MOST_PUSHED_STRAIN = 0.15;

/** The crystal in the box of its verdict, with every strain that it is stationary under. */
function onTrial(problem: Problem, stored: Field): { field: Field; boxed: Problem; energy: CellEnergy } {
  const section = sectionOf(stored);
  const rank = section.shape.length;
  // Some strains of a box do nothing to tubes that lie in it askew, and would pass for soft modes.
  const isUpright = rank > 0 && peaksOf(section, OF_STATES.field).basis.length === rank;
  const mayShear =
    problem.cell === 'free' && isUpright && stressesOf(problem, section).shear.every((each) => each < NO_STRESS);
  const strains = rank === 0 ? [] : strainsOf(mayShear ? 'shear' : (problem.cell as CellFreedom), problem.dim, rank);
  const field = inJudgedBox(stored);
  return { field, boxed: fixedIn(problem, field.lengths), energy: new CellEnergy(problem, field, strains) };
}

/** Its energies are densities. Text says why there is no verdict. */
function judge(problem: Problem, stored: Field): Certificate | string {
  const { field, boxed, energy } = onTrial(problem, stored);
  const { gradientEnergy, bulkEnergy, chemicalPotential, energy: total } = energy.grid.report(field.values);
  const volume = volumeOf(boxed);
  const rest = {
    gradientEnergy: gradientEnergy / volume,
    bulkEnergy: bulkEnergy / volume,
    chemicalPotential,
    judgedIn: field.lengths,
  };
  if (isNearlyUniform(field)) return { ...verdictOf(problem, uniformEigenvalues(boxed, field.shape), 1e-12), ...rest };

  const section = sectionOf(stored);
  const own = fixedIn(problem, section.lengths);
  const reduced = energyToReduced(boxed, total);
  const gridError = gridErrorsOf(problem, section).measured;
  const random = new Random(0, 'certify');
  const lowest = (count: number): HessianSpectrum => hessianSpectrum(boxed, field, count, random, energy, energy.start);
  let spectrum = lowest(FEW_MODES);
  const noise = Math.max(
    softLimit(boxed, reduced),
    gridNoiseOf(gridError, Math.min(...samplesPerWidth(own, section.shape)), spectrum),
  );
  if (spectrum.values[FEW_MODES - 1] <= noise) spectrum = lowest(MANY_MODES);
  if (isInconclusive(spectrum, noise)) return `the lowest eigenvalues did not settle in ${spectrum.steps} steps.`;
  return { ...verdictOf(problem, spectrum.values, noise), ...rest };
}

/** A crystal lands polished, so this only judges and names it. */
export function certifyCrystal(problem: Problem, field: Field): Certification {
  const certificate = judge(problem, field);
  if (typeof certificate === 'string') return { failure: certificate };
  const summary = { ...summarizeCrystal(problem, field, classify(field)), crystal: relaxedCrystalIn(field) };
  return { landing: { field, summary, certificate } };
}

/** Leaves a saddle in the box of its verdict, and crystallizes again. */
export async function descendCrystal(problem: Problem, stored: Field, options: Descent): Promise<Refinement> {
  const { field, boxed, energy } = onTrial(problem, stored);
  const { values, tolerance } = pushedOff(boxed, field, options, energy, energy.start);
  // A weak pattern weighs so little that a push of the usual size would crush its cell.
  const share = Math.min(1, MOST_PUSHED_STRAIN / energy.largestStrainAt(values));
  combine([values], [values, energy.start], [share, 1 - share]);
  const limits = { tolerance: share * tolerance, maxSteps: options.maxSteps };
  const pushed = energy.unpack(values);
  if (isRectangular(pushed.boxWaves, 1e-3)) return crystallize(problem, pushed.field, 'near', limits);
  const sheared = await goDownhill(energy, limits, values);
  const crystal = await crystallize(problem, squaredUp(problem, sheared) ?? sheared.field, 'near', limits);
  return { ...crystal, steps: sheared.steps + crystal.steps };
}
