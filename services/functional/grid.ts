import { fastSize } from '../model/grid.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import { problemsOf } from '../model/sweep.ts';
import { reduce } from './reduced.ts';
import { volumeOf } from './volume.ts';

/** Below this many samples for each width, interfaces stick to the grid and invent states. */
export const LEAST_SAMPLES_PER_WIDTH = 0.9;

/** What a default grid is held to, as a share of the energy. */
export function wantedAccuracy({ domain: { dim } }: Problem): number {
  return dim <= 2 ? 2e-7 : 2e-5;
}

export function defaultGrid(problem: Problem): number[] {
  const samples = problem.domain.dim <= 2 ? 1.92 : 1.28;
  const least = problem.domain.dim === 1 ? 128 : 16;
  return problem.domain.lengths.map((length) => fastSize(Math.max(least, (samples * length) / reduce(problem).width)));
}

/** Along the coarsest axis that is not `flat`. */
export function samplesPerWidth(problem: Problem, shape: readonly number[], flat: readonly boolean[] = []): number {
  const samples = shape.map((size, axis) => (reduce(problem).width * size) / problem.domain.lengths[axis]);
  return Math.min(...samples.filter((_, axis) => !flat[axis]));
}

/** The problem of a sweep that has the largest grid, or under a relaxed cell, the thinnest interfaces. */
export function finestProblem({ problem, scope }: Pick<CampaignPlan, 'problem' | 'scope'>): Problem {
  const sizeOf = (each: Problem): number => volumeOf(each) / reduce(each).width ** each.domain.dim;
  return problemsOf(problem, scope).reduce((finest, each) => (sizeOf(each) > sizeOf(finest) ? each : finest));
}
