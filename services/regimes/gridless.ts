import { defaultGrid } from '../functional/grid.ts';
import { fastSize } from '../model/grid.ts';
import { MAX_GRID_DIM, type Problem, product } from '../model/problem.ts';
import { pick, sectionProblem } from '../model/section.ts';
import type { RunSettings } from '../model/settings.ts';
import { fixedBox } from './fixed-box.ts';
import type { Regime } from './regime.ts';

/** A network is sampled on about this many points, to be drawn, named and compared. */
const PICTURE_POINTS = 2 ** 18;
const USUAL_SECTION_POINTS = 2 ** 23;

/** The problem has four dimensions at most. */
export function pictureGrid(problem: Problem): number[] {
  const shape = defaultGrid(problem);
  const scale = (PICTURE_POINTS / product(shape)) ** (1 / problem.domain.dim);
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
  const all = [...problem.domain.lengths.keys()];
  const grids = Array.from({ length: 2 ** problem.domain.dim - 1 }, (_, bits) =>
    all.filter((axis) => ((bits + 1) >> axis) & 1),
  )
    .filter((axes) => axes.length <= MAX_GRID_DIM)
    .map((axes) => {
      const shape = sectionGrid(problem, settings, axes) ?? pictureGrid(sectionProblem(problem, axes));
      return all.map((axis) => shape[axes.indexOf(axis)] ?? 1);
    });
  return grids.reduce((largest, grid) => (product(grid) > product(largest) ? grid : largest));
}

/** For `--method network`, and above four dimensions, where a grid cannot be counted on to finish a start's work. */
export const gridless: Regime = {
  ...fixedBox,
  name: 'gridless',
  hasOneGrid: false,
  hasSchedule: false,
  grid: (problem, settings) =>
    problem.domain.dim > MAX_GRID_DIM ? largestSection(problem, settings) : pictureGrid(problem),
};
