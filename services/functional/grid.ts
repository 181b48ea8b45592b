import { fastSize } from '../model/grid.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { fixedIn, MAX_GRID_DIM, type Problem, product } from '../model/problem.ts';
import { pick, sectionProblem } from '../model/section.ts';
import type { RunSettings } from '../model/settings.ts';
import { problemsOf } from '../model/sweep.ts';
import { reduce } from './reduced.ts';

/** Below this many samples for each width, interfaces stick to the grid and invent states. */
export const LEAST_SAMPLES_PER_WIDTH = 0.9;

export function defaultGrid(problem: Problem): number[] {
  const samples = problem.dim <= 2 ? 1.92 : 1.28;
  const least = problem.dim === 1 ? 128 : 16;
  return problem.lengths.map((length) => fastSize(Math.max(least, (samples * length) / reduce(problem).width)));
}

/** In leading waves, the longest side that a run under a relaxed cell draws. */
export const LONGEST_DRAWN_SIDE = 3;

/** A network is sampled on about this many points, to be drawn, named and compared. */
const PICTURE_POINTS = 2 ** 18;
const USUAL_SECTION_POINTS = 2 ** 23;

/** The problem has four dimensions at most. */
export function pictureGrid(problem: Problem): number[] {
  const shape = defaultGrid(problem);
  const scale = (PICTURE_POINTS / product(shape)) ** (1 / problem.dim);
  return scale >= 1 ? shape : shape.map((side) => fastSize(scale * side));
}

/** For a state that varies along these axes. Nothing if it has to stay a network. */
export function sectionGrid(
  problem: Problem,
  { method, refine }: RunSettings,
  axes: readonly number[],
): number[] | undefined {
  if (method === 'network' || axes.length > MAX_GRID_DIM) return undefined;
  const shape = refine.grid ? pick(refine.grid, axes) : defaultGrid(sectionProblem(problem, axes));
  return product(shape) <= (refine.maxPoints ?? USUAL_SECTION_POINTS) ? shape : undefined;
}

/** Of every choice of axes. */
function largestSection(problem: Problem, settings: RunSettings): number[] {
  const all = [...problem.lengths.keys()];
  const grids = Array.from({ length: 2 ** problem.dim - 1 }, (_, bits) =>
    all.filter((axis) => ((bits + 1) >> axis) & 1),
  )
    .filter((axes) => axes.length <= MAX_GRID_DIM)
    .map((axes) => {
      const shape = sectionGrid(problem, settings, axes) ?? pictureGrid(sectionProblem(problem, axes));
      return all.map((axis) => shape[axes.indexOf(axis)] ?? 1);
    });
  return grids.reduce((largest, grid) => (product(grid) > product(largest) ? grid : largest));
}

/** Where each state has a grid of its own, the largest that is likely. */
export function gridFor(problem: Problem, settings: RunSettings): number[] {
  if (problem.dim > MAX_GRID_DIM) return largestSection(problem, settings);
  if (settings.method === 'network') return pictureGrid(problem);
  if (problem.cell) {
    const longest = (2 * Math.PI * LONGEST_DRAWN_SIDE) / Number(reduce(problem).wave);
    const sides = settings.startingLengths ?? Array(problem.dim).fill(longest);
    return defaultGrid(
      fixedIn(
        problem,
        sides.map((side) => 2 * side),
      ),
    );
  }
  return settings.refine.grid ?? defaultGrid(problem);
}

export function samplesPerWidth(problem: Problem, shape: readonly number[]): number[] {
  return shape.map((size, axis) => (reduce(problem).width * size) / problem.lengths[axis]);
}

/** The problem of a sweep that has the thinnest interfaces, and so the largest grid. */
export function finestProblem({ problem, scope }: Pick<CampaignPlan, 'problem' | 'scope'>): Problem {
  return problemsOf(problem, scope).reduce((finest, each) =>
    reduce(each).width < reduce(finest).width ? each : finest,
  );
}
