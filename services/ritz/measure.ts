import { differenceNorms, meanOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { wellSlope } from '../functional/well.ts';
import type { Network } from '../model/network.ts';
import type { Problem } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import type { Engine } from './engines/engine.ts';
import { layoutOf } from './network.ts';
import { movedAlong, sobolPoints } from './points.ts';

// A network's energy with no grid, and how well it is known. All is in the reduced variable.

/** So many that two standard errors cover the mean about 95 times in 100. */
const SCRAMBLES = 48;
const POINTS = 4096;

export interface Measurement {
  /** A density, as the network would have them at the exact mass. */
  energy: number;
  /** One standard error. */
  error: number;
  /** The means of u, and of the well's slope. */
  mean: number;
  potential: number;
}

const NO_CONSTRAINT = { mass: 0, multiplier: 0, penalty: 0, boundaryWeight: 0 };

/**
 * Each scramble of the Sobol points gives an unbiased estimate, so their scatter gives the error. What mass a scramble
 * lacks is made up at the chemical potential, which is exact to first order, and cancels much of the noise as well.
 */
export async function measureNetwork(
  engine: Engine,
  problem: Problem,
  { architecture, weights }: Network,
  random: Random,
  points: number = POINTS,
): Promise<Measurement> {
  const { gradientCoefficient = 0, well, mass } = reduce(problem);
  const evaluator = engine.evaluator(architecture);
  const [loss, gradient] = [{ ...NO_CONSTRAINT, gradientCoefficient, well }, new Float64Array(weights.length)];
  const estimates: { energy: number; mean: number; potential: number }[] = [];
  for (let scramble = 0; scramble < SCRAMBLES; scramble++) {
    const batch = { points: sobolPoints(problem.domain.dim, points, random), interiorCount: points };
    const { energy, mean } = await evaluator.lossGradient(weights, batch, loss, gradient);
    estimates.push({ energy, mean, potential: gradient[layoutOf(architecture).offset] });
  }
  const average = (of: (estimate: (typeof estimates)[number]) => number): number =>
    meanOf(Float64Array.from(estimates, of));
  const [mean, potential] = [average((each) => each.mean), average((each) => each.potential)];
  const atMass = (each: (typeof estimates)[number]): number => each.energy + potential * (mass - each.mean);
  const energy = average(atMass);
  const error = Math.sqrt(average((each) => (atMass(each) - energy) ** 2) / (SCRAMBLES - 1));
  // What mass the network itself lacks goes evenly into the phases.
  return { energy: energy + (well.stiffness * (mass - mean) ** 2) / 2, error, mean, potential };
}

/** The share of the energy that is the well's. */
export async function bulkShareOf(
  engine: Engine,
  problem: Problem,
  { architecture, weights }: Network,
  random: Random,
): Promise<number> {
  const { gradientCoefficient = 0, well } = reduce(problem);
  const batch = { points: sobolPoints(problem.domain.dim, 16 * POINTS, random), interiorCount: 16 * POINTS };
  const [evaluator, gradient] = [engine.evaluator(architecture), new Float64Array(weights.length)];
  const energyWith = async (gradientCoefficient: number): Promise<number> =>
    (await evaluator.lossGradient(weights, batch, { ...NO_CONSTRAINT, gradientCoefficient, well }, gradient)).energy;
  return (await energyWith(0)) / (await energyWith(gradientCoefficient)) || 0;
}

/** The root mean square of the chemical potential about its mean, by central differences at scattered points. */
export async function networkResidual(
  engine: Engine,
  problem: Problem,
  { architecture, weights }: Network,
  random: Random,
): Promise<number> {
  const { gradientCoefficient = 0, well, width } = reduce(problem);
  const evaluator = engine.evaluator(architecture);
  const points = sobolPoints(problem.domain.dim, POINTS, random);
  const values = await evaluator.values(weights, points);
  const potentials = values.map((value) => wellSlope(well, value));
  const step = width / 4;
  for (const [axis, length] of problem.domain.lengths.entries())
    for (const sign of [-1, 1]) {
      const beside = await evaluator.values(
        weights,
        movedAlong(points, problem.domain.dim, axis, (at) => at + (sign * step) / length),
      );
      for (let at = 0; at < POINTS; at++)
        potentials[at] -= (gradientCoefficient * (beside[at] - values[at])) / step ** 2;
    }
  return differenceNorms(potentials, new Float64Array(POINTS).fill(meanOf(potentials))).l2;
}
