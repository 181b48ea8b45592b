import type { Job } from '../../model/jobs.ts';
import { regimeOf } from '../../regimes/choose.ts';
import type { Regime } from '../../regimes/regime.ts';
import { fixedBoxSolver } from './fixed-box.ts';
import { relaxedCellSolver } from './relaxed-cell.ts';
import { roundShapeSolver } from './round-shape.ts';
import type { Solver } from './solver.ts';

const SOLVERS: Record<Regime['name'], () => Promise<Solver>> = {
  'fixed box': async () => fixedBoxSolver,
  'round shape': async () => roundShapeSolver,
  'relaxed cell': async () => relaxedCellSolver,
  // Few campaigns need it, and every thread would wait for it to load.
  gridless: async () => (await import('./gridless/solver.ts')).gridlessSolver,
};

export function solverFor(regime: Regime['name']): Promise<Solver> {
  return SOLVERS[regime]();
}

export function solverOf({ problem, settings }: Job): Promise<Solver> {
  return solverFor(regimeOf(problem, settings).name);
}
