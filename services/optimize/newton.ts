import { largestSize } from '../field/statistics.ts';
import { allocate, combine, copyOf, giveBack, type Vector } from '../native/vectors.ts';
import type { LbfgsResult } from './lbfgs.ts';
import { type SymmetricOperator, solveSymmetric } from './minres.ts';
import { type Converging, type Measured, squaredSize } from './residual.ts';

const MOST_STEPS = 20;
/** With no better residual for this many steps, there is no stationary point nearby. */
const PATIENCE = 5;

export interface Curved extends Measured {
  evaluate(x: Vector, gradient: Vector): number;
  hessianAt(x: Vector): SymmetricOperator;
}

export interface NewtonOptions extends Converging {
  /** Of each linear solve. */
  innerSteps: number;
  /** The most that a step may change any of the first `limited` unknowns. */
  reach: number;
  limited: number;
}

/**
 * The step's linear solve, to two digits. An operator with rough products is a costly one, and gets only what would
 * just reach the tolerance. The others keep the surplus, since a cell's leftover stress decides how it is judged.
 */
function stepFor(hessian: SymmetricOperator, gradient: Vector, shortfall: number, maxSteps: number): Vector {
  const { apply, applyRoughly } = hessian;
  const needed = 0.5 / shortfall;
  const relativeTolerance = applyRoughly && shortfall > 1 && needed > 0.002 ? Math.min(0.1, needed) : 0.01;
  return solveSymmetric({ ...hessian, apply: applyRoughly ?? apply }, gradient, { relativeTolerance, maxSteps })
    .solution;
}

/** Newton's method, which stays on a saddle where a descent would slide off. It leaves its best iterate in x. */
export function findStationary(objective: Curved, x: Vector, options: NewtonOptions): Omit<LbfgsResult, 'evaluations'> {
  const { tolerance, innerSteps, reach, limited } = options;
  const [here, gradient] = [copyOf(x), allocate(x.length)];
  let best: Omit<LbfgsResult, 'evaluations'> | undefined;
  for (let steps = 0; ; steps++) {
    const value = objective.evaluate(here, gradient);
    const residual = Number.isFinite(value) ? Math.sqrt(squaredSize(objective, gradient) / x.length) : Number.NaN;
    if (!best || residual < best.residual) {
      best = { outcome: residual <= tolerance ? 'converged' : 'step-limit', value, residual, steps };
      x.set(here);
    }
    const goesOn = residual > tolerance || (residual <= tolerance && options.wantsMore?.(here, residual));
    if (!goesOn || steps === MOST_STEPS || steps > best.steps + PATIENCE) return best;

    const solution = stepFor(objective.hessianAt(here), gradient, residual / tolerance, innerSteps);
    combine([here], [here, solution], [1, -Math.min(1, reach / largestSize(solution.subarray(0, limited)))]);
    giveBack([solution]);
  }
}
