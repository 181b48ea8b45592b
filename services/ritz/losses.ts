// The two ways to measure a network's energy.
import { energyOnSamples } from '../energy/choose.ts';
import { slicesOf } from '../field/components.ts';
import { meanOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { volumeOf } from '../functional/volume.ts';
import { ROUGH_STIFFNESS, softened, type Well } from '../functional/well.ts';
import { hasOnlySmallFactors } from '../model/grid.ts';
import type { Architecture } from '../model/network.ts';
import { fieldIn, firstSample, type Problem, product, wallsOf } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import type { TrainingSettings } from '../model/settings.ts';
import { allocate } from '../native/vectors.ts';
import type { Batch, Constraint, Evaluator, LossParameters } from './engines/engine.ts';
import { fencedEnergy } from './fence.ts';
import { forFields } from './fields.ts';
import type { Constraints, Terms } from './lagrangian.ts';
import { createSampler, fillGridPoints } from './sampling.ts';

/** A lattice resolves the leading wave, and keeps its third harmonic from folding back onto it. */
const SAMPLES_PER_WAVE = 5;

export interface Loss {
  /** Each call overwrites the batch that the last one returned. */
  nextBatch(): Batch;
  lossGradient(weights: Float64Array, batch: Batch, constraints: Constraints, gradient: Float64Array): Promise<Terms>;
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
    async lossGradient(weights, batch, [constraint], gradient): Promise<Terms> {
      const parameters = { gradientCoefficient, well, ...(constraint as Constraint) };
      const { energy, mean, boundary } = await evaluator.lossGradient(weights, batch, parameters, gradient);
      return { energy, means: [mean], boundary };
    },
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
 * For an energy that slopes cannot express. The networks are sampled on a lattice, the energy gives its gradient in
 * those values, and the engine pulls that back to the weights. The lattice is shifted at random along the periodic
 * axes, unless the energy depends on position.
 */
function latticeLoss(single: Evaluator, problem: Problem, points: number, random: Random): Loss {
  const shape = latticeShape(problem, points);
  const [count, fields] = [product(shape), problem.fields.length];
  const evaluator = forFields(single, fields);
  const walls = wallsOf(problem);
  const isPinned = reduce(problem).general?.isHomogeneous === false;
  const batch = { interiorCount: count, points: new Float64Array(problem.domain.dim * count) };
  const seeds = allocate(fields * count);
  const energy = energyOnSamples(problem, fieldIn(problem, shape, seeds), 'rough');
  return {
    nextBatch(): Batch {
      const cells = shape.map((_, axis) => firstSample({ walls }, axis) || (isPinned ? 0 : random.uniform()));
      fillGridPoints(batch.points, shape, 0, count, cells);
      return batch;
    },
    async lossGradient(weights, { points: positions }, constraints, gradient): Promise<Terms> {
      const terms: Terms = { energy: 0, means: [], boundary: 0 };
      const seedsFor = (u: Float64Array): Float64Array => {
        terms.energy = fencedEnergy(energy, u, seeds) / count;
        terms.means = slicesOf(u, fields).map(meanOf);
        for (const [field, own] of slicesOf(seeds, fields).entries()) {
          const { mass = 0, multiplier = 0, penalty = 0 } = constraints[field] ?? {};
          const meanForce = energy.meanPotentials[field] + multiplier + penalty * (terms.means[field] - mass);
          for (let at = 0; at < count; at++) own[at] = (own[at] + meanForce) / count;
        }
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
  if (gradientCoefficient === undefined) return latticeLoss(evaluator, problem, sampling.points, random);
  const withFaces = architecture.frequencies.length === 0;
  return pointwiseLoss(
    evaluator,
    { gradientCoefficient, well: trainingWell(problem) },
    createSampler(problem.domain.lengths, sampling, withFaces, random, wallsOf(problem)),
  );
}
