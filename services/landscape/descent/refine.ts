import { differenceNorms, meanOf, setMean } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { copyOf, dot } from '../../native/vectors.ts';
import { type LbfgsResult, minimize } from '../../optimize/lbfgs.ts';
import { findStationary, type NewtonOptions } from '../../optimize/newton.ts';
import { gridEnergy, type Landscape } from '../energy/energy.ts';

/** The preconditioner follows the interfaces as they move, so older curvature pairs only mislead. */
export const MEMORY = 4;
/** A larger change of u would move an interface by more than a linear step can describe. */
const NEWTON_REACH = 0.25;

/** In the reduced variable. */
export interface Refinement {
  outcome: LbfgsResult['outcome'];
  field: Field;
  energy: number;
  residual: number;
  steps: number;
  /** Of a crystal from a rough start: the field on that start's grid, just before it left for a box of its own. */
  inFirstBox?: Field;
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

export function newtonOptions(problem: Problem, { values }: Field, tolerance: number): NewtonOptions {
  return { tolerance, innerSteps: reduce(problem).wave ? 150 : 40, reach: NEWTON_REACH, limited: values.length };
}

/** Like `refine`, by Newton's method, so that it stays on a saddle. */
export function settle(
  problem: Problem,
  start: Field,
  tolerance: number,
  energy: Landscape = gridEnergy(problem, start.shape),
): Refinement {
  const values = copyOf(start.values);
  setMean(values, reduce(problem).mass);
  const { outcome, value, residual, steps } = findStationary(energy, values, newtonOptions(problem, start, tolerance));
  return { outcome, field: { ...start, values }, energy: energy.integral(value), residual, steps };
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
