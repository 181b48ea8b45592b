import { fastSize } from '../model/grid.ts';
import type { CampaignPlan } from '../model/plan.ts';
import type { Problem } from '../model/problem.ts';
import { problemsOf } from '../model/sweep.ts';
import { reduce } from './reduced.ts';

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

export function samplesPerWidth(problem: Problem, shape: readonly number[]): number[] {
  return shape.map((size, axis) => (reduce(problem).width * size) / problem.domain.lengths[axis]);
}

/** The problem of a sweep that has the thinnest interfaces, and so the largest grid. */
export function finestProblem({ problem, scope }: Pick<CampaignPlan, 'problem' | 'scope'>): Problem {
  return problemsOf(problem, scope).reduce((finest, each) =>
    reduce(each).width < reduce(finest).width ? each : finest,
  );
}
