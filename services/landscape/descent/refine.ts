import { differenceNorms, meanOf, rangeOf, setMean } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { allocate, combine, copyOf, dot, giveBack } from '../../native/vectors.ts';
import { type LbfgsResult, minimize } from '../../optimize/lbfgs.ts';
import { solveSymmetric } from '../../optimize/minres.ts';
import { gridEnergy, type Landscape } from '../energy/energy.ts';

/** The preconditioner follows the interfaces as they move, so older curvature pairs only mislead. */
const MEMORY = 4;
const NEWTON_STEPS = 20;
/** With no better residual for this many steps, there is no stationary point nearby. */
const NEWTON_PATIENCE = 5;
/** A larger change of u would move an interface by more than a linear step can describe. */
const NEWTON_REACH = 0.25;

/** In the reduced variable. */
export interface Refinement {
  outcome: LbfgsResult['outcome'];
  field: Field;
  energy: number;
  residual: number;
  steps: number;
}

export interface Limits {
  tolerance: number;
  maxSteps: number;
}

/** Goes downhill at fixed mean, on the field's own grid, until the residual is within `tolerance`. */
export async function refine(
  problem: Problem,
  start: Field,
  limits: Limits,
  energy: Landscape = gridEnergy(problem, start.shape),
): Promise<Refinement> {
  const values = copyOf(start.values);
  setMean(values, reduce(problem).mass);
  const { outcome, value, residual, steps } = await minimize(energy, values, { ...limits, memory: MEMORY });
  return { outcome, field: { ...start, values }, energy: energy.integral(value), residual, steps };
}

/** Newton's method, which stays on a saddle where `refine` would slide off. Returns its best iterate. */
export function settle(
  problem: Problem,
  start: Field,
  tolerance: number,
  energy: Landscape = gridEnergy(problem, start.shape),
): Refinement {
  const u = copyOf(start.values);
  const gradient = allocate(u.length);
  let best: Refinement | undefined;
  for (let steps = 0; ; steps++) {
    setMean(u, reduce(problem).mass);
    const value = energy.integral(energy.evaluate(u, gradient));
    const residual = Math.sqrt(dot(gradient, gradient) / u.length);
    if (!best || residual < best.residual) {
      const outcome = residual <= tolerance ? 'converged' : 'step-limit';
      best = { outcome, field: { ...start, values: copyOf(u) }, energy: value, residual, steps };
    }
    if (!(residual > tolerance) || steps === NEWTON_STEPS || steps > best.steps + NEWTON_PATIENCE) return best;
    const { solution } = solveSymmetric(energy.hessianAt(u), gradient, {
      relativeTolerance: 0.01,
      maxSteps: reduce(problem).wave ? 150 : 40,
    });
    const { min, max } = rangeOf(solution);
    combine([u], [u, solution], [1, -Math.min(1, NEWTON_REACH / Math.max(max, -min))]);
    giveBack([solution]);
  }
}

/** Another code's steady state differs from ours by its own discretization, but by less than this share of its spread. */
const STATIONARY_SLACK = 0.05;

/** Whether a field is, for all that another code could tell, the stationary one. */
export function isAllBut(start: Float64Array, stationary: Float64Array): boolean {
  const spread = Math.sqrt(Math.max(0, dot(start, start) / start.length - meanOf(start) ** 2));
  return differenceNorms(start, stationary).l2 <= STATIONARY_SLACK * spread + 1e-5;
}

/** The stationary point that the field already all but is, if there is one. */
export function stationaryNear(problem: Problem, field: Field, tolerance: number): Refinement | undefined {
  const settled = settle(problem, field, tolerance);
  if (settled.outcome !== 'converged') return undefined;
  const start = copyOf(field.values);
  setMean(start, reduce(problem).mass);
  return isAllBut(start, settled.field.values) ? settled : undefined;
}
