import { MAX_GRID_DIM, type Problem } from '../model/problem.ts';
import type { RunSettings } from '../model/settings.ts';
import { fixedBox } from './fixed-box.ts';
import { gridless } from './gridless.ts';
import type { Regime } from './regime.ts';
import { relaxedCell } from './relaxed-cell.ts';
import { roundShape } from './round-shape.ts';

/** Solvers, workers and the scheduler learn the kind of box from this alone. */
export function regimeOf(problem: Problem, { method }: Pick<RunSettings, 'method'>): Regime {
  if (method === 'network' || problem.domain.dim > MAX_GRID_DIM) return gridless;
  if (problem.domain.shape) return roundShape;
  return problem.domain.cell ? relaxedCell : fixedBox;
}

export function gridFor(problem: Problem, settings: RunSettings): number[] {
  return regimeOf(problem, settings).grid(problem, settings);
}

export function startingProblem(problem: Problem, settings: RunSettings, seed: number): Problem {
  return regimeOf(problem, settings).startingBox(problem, settings, seed);
}
