import { compareRound } from '../../landscape/identity/compare-round.ts';
import { fixedBoxSolver } from './fixed-box.ts';
import type { Solver } from './solver.ts';

/** Its states stay as they land. */
export const roundShapeSolver: Solver = { ...fixedBoxSolver, pose: undefined, compare: compareRound };
