// The two ways to measure a network's energy.
import { GridEnergy } from '../energy/grid-energy.ts';
import { meanOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { ROUGH_STIFFNESS, softened, type Well } from '../functional/well.ts';
import { hasOnlySmallFactors } from '../model/grid.ts';
import type { Architecture } from '../model/network.ts';
import { fieldIn, firstSample, type Problem, product, volumeOf, wallsOf } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import type { TrainingSettings } from '../model/settings.ts';
import { allocate } from '../native/vectors.ts';
import type { Batch, Constraint, Evaluator, LossParameters, LossTerms } from './engines/engine.ts';
import { createSampler, fillGridPoints } from './sampling.ts';

/** A lattice resolves the leading wave, and keeps its third harmonic from folding back onto it. */
const SAMPLES_PER_WAVE = 5;

export interface Loss {
  /** Each call overwrites the batch that the last one returned. */
  nextBatch(): Batch;
  lossGradient(weights: Float64Array, batch: Batch, constraint: Constraint, gradient: Float64Array): Promise<LossTerms>;
}

type Sampling = Pick<TrainingSettings, 'sampling' | 'points' | 'boundaryPoints'>;

/** From the network's own slopes at scattered points. A wall needs no term: no flux is what a minimizer has anyway. */
function pointwiseLoss(
  evaluator: Evaluator,
  { gradientCoefficient, well }: Pick<LossParameters, 'gradientCoefficient' | 'well'>,
  nextBatch: () => Batch,
): Loss {
  return {
    nextBatch,
    lossGradient: (weights, batch, { mass, multiplier, penalty, boundaryWeight }, gradient) =>
      evaluator.lossGradient(
        weights,
        batch,
        { gradientCoefficient, well, mass, multiplier, penalty, boundaryWeight },
        gradient,
      ),
  };
}

export function latticeShape(problem: Problem, points: number): number[] {
  const { wave = 0 } = reduce(problem);
  const density = Math.max(
    (points / volumeOf(problem)) ** (1 / problem.domain.dim),
    (SAMPLES_PER_WAVE * wave) / (2 * Math.PI),
  );
  return problem.domain.lengths.map((length) => {
    let side = Math.max(4, Math.round(density * length));
    while (!hasOnlySmallFactors(side)) side++;
    return side;
  });
}

/**
 * For a symbol that slopes cannot express. The network is sampled on a lattice, shifted at random along the periodic
 * axes; a transform gives the energy's gradient in those values, and the engine pulls that back to the weights.
 */
function latticeLoss(evaluator: Evaluator, problem: Problem, well: Well, points: number, random: Random): Loss {
  const shape = latticeShape(problem, points);
  const count = product(shape);
  const walls = wallsOf(problem);
  const batch = { interiorCount: count, points: new Float64Array(problem.domain.dim * count) };
  const seeds = allocate(count);
  const energy = new GridEnergy(problem, fieldIn(problem, shape, seeds), well);
  return {
    nextBatch(): Batch {
      fillGridPoints(
        batch.points,
        shape,
        0,
        count,
        shape.map((_, axis) => firstSample({ walls }, axis) || random.uniform()),
      );
      return batch;
    },
    async lossGradient(weights, { points: positions }, { mass, multiplier, penalty }, gradient): Promise<LossTerms> {
      const terms = { energy: 0, mean: 0, boundary: 0 };
      const seedsFor = (u: Float64Array): Float64Array => {
        terms.energy = energy.evaluate(u, seeds) / count;
        terms.mean = meanOf(u);
        const meanForce = energy.meanPotentials[0] + multiplier + penalty * (terms.mean - mass);
        for (let at = 0; at < count; at++) seeds[at] = (seeds[at] + meanForce) / count;
        return seeds;
      };
      if (evaluator.pullBackFromValues) await evaluator.pullBackFromValues(weights, positions, seedsFor, gradient);
      else await evaluator.pullBack(weights, positions, seedsFor(await evaluator.values(weights, positions)), gradient);
      return terms;
    },
  };
}

export function trainingWell(problem: Problem): Well {
  return softened(reduce(problem).well, ROUGH_STIFFNESS);
}

export function lossFor(
  evaluator: Evaluator,
  architecture: Architecture,
  problem: Problem,
  sampling: Sampling,
  random: Random,
): Loss {
  const { gradientCoefficient } = reduce(problem);
  const well = trainingWell(problem);
  if (gradientCoefficient === undefined) return latticeLoss(evaluator, problem, well, sampling.points, random);
  const withFaces = architecture.frequencies.length === 0;
  return pointwiseLoss(
    evaluator,
    { gradientCoefficient, well },
    createSampler(problem.domain.lengths, sampling, withFaces, random, wallsOf(problem)),
  );
}
