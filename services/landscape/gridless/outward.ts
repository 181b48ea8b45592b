import { GridEnergy } from '../../energy/grid-energy.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { reduce, unitsOf } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { MANY_MODES } from '../../model/choices.ts';
import type { Certificate } from '../../model/outcomes.ts';
import { type Problem, periodsOf, type ReducedField, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { sectionProblem, volumeBeside } from '../../model/section.ts';
import { copyOf } from '../../native/vectors.ts';
import { lowestEigenpairs } from '../../optimize/lobpcg.ts';
import { MAX_EIGEN_STEPS, settledWithin, softNoise, uniformEigenvalues } from '../stability/spectrum.ts';
import { verdictOf } from '../stability/verdict.ts';

// The stability of a section in the whole box. A perturbation v(x)·cos(k·y), with y along the other axes, has zero mean
// whatever v is. So its eigenvalues are those of the section's Hessian without the mass constraint, plus ε²k².

/** A count of unstable waves stops here, and is then a lower bound. */
const MOST_WAVES = 100_000;

/** The lowest eigenvalues of the section's Hessian with no constraint, translations included, and whether they have settled. */
function freeEigenvalues(
  section: Problem,
  field: ReducedField,
  wanted: number,
): { values: number[]; isSettled: boolean } {
  const { well, mass } = reduce(section);
  if (isNearlyUniform(field)) {
    const values = [wellCurvature(well, mass), ...uniformEigenvalues(section, field.shape)];
    return { values, isSettled: true };
  }
  const energy = new GridEnergy(section, field);
  const hessian = energy.hessianAt(field.values, true);
  const random = new Random(0, 'outward');
  const excluded = energy.space.nullModes();
  const starts = [
    copyOf(energy.profile),
    ...Array.from({ length: wanted + 1 }, () => softNoise(hessian, energy.profile, random)),
  ];
  const options = { wanted, maxSteps: MAX_EIGEN_STEPS, tolerance: settledWithin(section, 2e-4) };
  const { values, outcome } = lowestEigenpairs({ ...hessian, excluded }, starts, options);
  return {
    values: [...values.slice(0, wanted), ...excluded.map(() => 0)].sort((a, b) => a - b),
    isSettled: outcome === 'converged',
  };
}

/** ε²k² for each wave on the other axes, up to `most`, a cosine and a sine counting apart. */
function costsBeside(problem: Problem, axes: readonly number[], most: number): number[] {
  const { gradientCoefficient = 0 } = reduce(problem);
  let costs = [0];
  for (const [axis, period] of periodsOf(problem).entries()) {
    if (axes.includes(axis)) continue;
    const [unit, copies] = [gradientCoefficient * ((2 * Math.PI) / period) ** 2, wallsOf(problem)?.[axis] ? 1 : 2];
    const own = [0];
    for (let n = 1; unit * n * n <= most; n++) own.push(...Array(copies).fill(unit * n * n));
    costs = costs
      .flatMap((cost) => own.map((each) => cost + each).filter((sum) => sum <= most))
      .sort((a, b) => a - b)
      .slice(0, MOST_WAVES);
  }
  return costs.slice(1);
}

/** The other axis with the longest wave, and that wave's ε²k². */
export function softestBeside(problem: Problem, axes: readonly number[]): { axis: number; cost: number } {
  const periods = periodsOf(problem).map((period, axis) => (axes.includes(axis) ? 0 : period));
  const longest = Math.max(...periods);
  return { axis: periods.indexOf(longest), cost: reduce(problem).symbol(((2 * Math.PI) / longest) ** 2) };
}

/** The lowest eigenvalue among the perturbations that vary along another axis. The field is the section's, reduced. */
export function lowestOutward(problem: Problem, axes: readonly number[], field: ReducedField): number {
  return freeEigenvalues(sectionProblem(problem, axes), field, 1).values[0] + softestBeside(problem, axes).cost;
}

/** From the section's own certificate to that of the whole. Nothing if the eigenvalues do not settle. */
export function certificateOfWhole(
  problem: Problem,
  axes: readonly number[],
  field: ReducedField,
  own: Certificate,
): Certificate | undefined {
  const unit = unitsOf(problem).eigenvalue;
  const [inner, noise] = [own.eigenvalues.map((value) => value / unit), own.noise / unit];
  // Lifting one constraint adds one low eigenvalue at most, so one more than that shows where the low ones end.
  const free = freeEigenvalues(
    sectionProblem(problem, axes),
    field,
    Math.min(MANY_MODES, own.morseIndex + own.softModes + 2),
  );
  const { cost } = softestBeside(problem, axes);
  if (!free.isSettled && own.morseIndex === 0 && free.values[0] + cost >= -noise) return undefined;
  // Below this, no eigenvalue is missing from either list.
  const known = Math.min(inner[inner.length - 1], free.values[free.values.length - 1] + cost);
  const reach = Math.max(known, noise);
  const costs = costsBeside(problem, axes, reach - free.values[0]);
  const outward = free.values
    .filter((value) => value <= reach)
    .flatMap((value) => costs.filter((each) => value + each <= reach).map((each) => value + each));
  const verdict = verdictOf(problem, {
    eigenvalues: [...inner.filter((value) => value <= reach), ...outward].sort((a, b) => a - b),
    noise,
  });
  const volume = volumeBeside(problem, axes);
  return {
    ...own,
    ...verdict,
    // A uniform section's index counts more eigenvalues than it lists.
    morseIndex: own.morseIndex + outward.filter((value) => value < -noise).length,
    morseIndexIsLowerBound:
      own.morseIndexIsLowerBound || (known < -noise && !isNearlyUniform(field)) || costs.length >= MOST_WAVES - 1,
    gradientEnergy: volume * own.gradientEnergy,
    bulkEnergy: volume * own.bulkEnergy,
  };
}
