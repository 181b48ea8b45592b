import { energyOn } from '../../energy/choose.ts';
import { onAxes } from '../../field/axes.ts';
import { stridesOf } from '../../field/indexing.ts';
import { resample } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { ROUGH_STIFFNESS } from '../../functional/well.ts';
import { fastSize } from '../../model/grid.ts';
import { fieldIn, type Problem, product, type ReducedField } from '../../model/problem.ts';
import { pick, sectionProblem } from '../../model/section.ts';
import { type Limits, type Refinement, relax } from './relax.ts';

/** Interfaces still move on a grid this coarse, until the pull on them falls to about COARSE_RESIDUAL. */
export const COARSE_SAMPLES_PER_WIDTH = 0.96;
export const COARSE_RESIDUAL = 1e-4;
export const COARSE_STEPS = 300;

/**
 * A pattern with a size of its own anneals for hundreds of steps, under forces weaker than the coarse grid's pull: it
 * would stick there, and do it all again on the fine grid. So where the fine grid leaves room, it anneals on this one.
 */
export const ANNEALING = { samplesPerWidth: 1.28, residual: 3e-5, mostPoints: 0.6 };

function variesAlong({ shape, values }: ReducedField, axis: number): boolean {
  const stride = stridesOf(shape)[axis];
  const span = stride * shape[axis];
  for (let at = 0; at < values.length; at++) {
    if (at % span >= stride && values[at] !== values[at - stride]) return true;
  }
  return false;
}

export function coarseShape(
  problem: Problem,
  finest: readonly number[],
  samples: number = COARSE_SAMPLES_PER_WIDTH,
): number[] {
  return problem.domain.lengths.map((length, axis) =>
    Math.min(finest[axis], fastSize(Math.max(16, (samples * length) / reduce(problem).width))),
  );
}

/** The part of these limits that the coarse grid gets. */
export function coarseLimits({ tolerance, maxSteps }: Limits): Limits {
  return {
    tolerance: Math.max(COARSE_RESIDUAL, tolerance),
    maxSteps: Math.min(COARSE_STEPS, maxSteps >> 1),
    isPreliminary: true,
  };
}

/** The grid that a rough start begins on and its share of the limits, if it is worth beginning on another. */
function firstStage(
  problem: Problem,
  finest: number[],
  limits: Limits,
): { shape: number[]; limits: Limits } | undefined {
  const { wave, well, general } = reduce(problem);
  const roomy = coarseShape(problem, finest, ANNEALING.samplesPerWidth);
  if (wave && product(roomy) <= ANNEALING.mostPoints * product(finest)) {
    const tolerance = Math.max(ANNEALING.residual, limits.tolerance);
    return { shape: roomy, limits: { tolerance, maxSteps: limits.maxSteps >> 1, isPreliminary: true } };
  }
  const shape = coarseShape(problem, finest);
  const isWorthIt = general || product(shape) <= product(finest) / 2 || well.stiffness > ROUGH_STIFFNESS;
  return isWorthIt ? { shape, limits: coarseLimits(limits) } : undefined;
}

async function coarseThenFine(problem: Problem, start: ReducedField, limits: Limits): Promise<Refinement> {
  const first = firstStage(problem, start.shape, limits);
  const coarse = first && (await relax(energyOn(problem, resample(start, first.shape), 'rough'), first.limits));
  if (!coarse || coarse.steps === 0) return relax(energyOn(problem, start), limits);
  const left = { ...limits, maxSteps: limits.maxSteps - coarse.steps };
  const fine = await relax(energyOn(problem, resample(coarse.field, start.shape)), left);
  return { ...fine, steps: coarse.steps + fine.steps };
}

/** Relaxes, but quicker from a rough start: it begins on a coarser grid, and only on the axes that the field varies along. */
export async function relaxFromRough(problem: Problem, start: ReducedField, limits: Limits): Promise<Refinement> {
  const axes = [...start.shape.keys()].filter((axis) => variesAlong(start, axis));
  if (axes.length === 0 || axes.length === problem.domain.dim || !reduce(problem).hasSections)
    return coarseThenFine(problem, start, limits);
  const section = sectionProblem(problem, axes);
  const relaxed = await coarseThenFine(section, fieldIn(section, pick(start.shape, axes), onAxes(start, axes)), limits);
  const places = start.shape.map((_, axis) => axes.indexOf(axis));
  const field = { ...start, values: onAxes(relaxed.field, places, start.shape) };
  return { ...relaxed, field, energy: (relaxed.energy * volumeOf(problem)) / volumeOf(section) };
}
