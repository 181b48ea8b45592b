import type { Energy } from '../../energy/energy.ts';
import { anchored } from '../../energy/held.ts';
import { spreadAmong } from '../../field/components.ts';
import { differenceNorms } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { componentCount, type ReducedField } from '../../model/problem.ts';
import { type LbfgsOptions, type LbfgsResult, minimize } from '../../optimize/lbfgs.ts';
import { findStationary } from '../../optimize/newton.ts';
import type { Converging } from '../../optimize/residual.ts';
import { isTooFaintFor } from './faint.ts';
import { hasFallen } from './falling.ts';

// The ways to bring a field to rest. docs/glossary.md defines them.

/** A larger change of u would move an interface by more than a linear step can describe. */
export const NEWTON_REACH = 0.25;

/** Where a solve stopped. Its figures are reduced. */
export interface Refinement {
  outcome: LbfgsResult['outcome'];
  field: ReducedField;
  energy: number;
  residual: number;
  steps: number;
  /** Of a crystal from a rough start: the field on that start's grid, just before it left for a box of its own. */
  inFirstBox?: ReducedField;
}

export interface Limits {
  tolerance: number;
  maxSteps: number;
  /** Set if another solve will finish what this one begins. */
  isPreliminary?: boolean;
}

function whileFaint({ space }: Energy): Converging['wantsMore'] {
  return (x, residual) => isTooFaintFor(space.fieldAt(x), residual);
}

function refinementAt(energy: Energy, x: Float64Array, result: Omit<LbfgsResult, 'evaluations'>): Refinement {
  const { outcome, value, residual, steps } = result;
  return { outcome, field: energy.space.fieldAt(x), energy: energy.integral(value), residual, steps };
}

/** Goes downhill on one grid, until the residual is within the tolerance. It leaves its unknowns in `x`. */
export async function relax(
  energy: Energy,
  limits: Limits & Pick<LbfgsOptions, 'reach'>,
  x: Float64Array = energy.space.start(),
): Promise<Refinement> {
  const wantsMore = limits.isPreliminary ? undefined : whileFaint(energy);
  const slack = limits.isPreliminary ? limits.tolerance / 10 : 0;
  // Short steps are asked for to stay in a basin, which a move of the whole pattern might leave.
  const quick = limits.reach ? energy : (energy.quickened?.(slack) ?? energy);
  const { hasStrayed, ...stepping } = quick.stepping;
  return refinementAt(
    energy,
    x,
    await minimize(quick, x, {
      ...stepping,
      ...limits,
      wantsMore,
      hasStrayed: (value) =>
        hasStrayed?.(x) || hasFallen(energy.problem, x, energy.integral(value) / volumeOf(energy.problem)),
    }),
  );
}

/** Goes to the stationary point nearby by Newton's method, and so stays on a saddle. */
export function settle(energy: Energy, tolerance: number): Refinement {
  const { problem, space } = energy;
  const x = space.start();
  const options = {
    innerSteps: reduce(problem).wave ? 150 : 40,
    reach: NEWTON_REACH,
    wantsMore: whileFaint(energy),
    limited: energy.profile.length,
  };
  return refinementAt(energy, x, findStationary(energy.quickened?.() ?? energy, x, { ...options, tolerance }));
}

/** Settles, or where there is no stationary point nearby, relaxes to one. */
export async function polish(energy: Energy, limits: Limits): Promise<Refinement> {
  const nearby = settle(energy, limits.tolerance);
  if (nearby.outcome === 'converged') return nearby;
  const downhill = await relax(energy, limits);
  return downhill.residual < nearby.residual ? downhill : nearby;
}

/** Another code's steady state differs from ours by its own discretization, but by less than this share of its spread. */
const STATIONARY_SLACK = 0.05;

/** Whether a field is, for all that another code could tell, the stationary one. */
export function isAllBut(start: Float64Array, stationary: ReducedField): boolean {
  return (
    differenceNorms(start, stationary.values).l2 <=
    STATIONARY_SLACK * spreadAmong(start, componentCount(stationary)) + 1e-5
  );
}

/** The stationary point that the field already all but is, if there is one. It stays where it lies between the grid's points. */
export function stationaryNear(energy: Energy, tolerance: number): Refinement | undefined {
  const settled = settle(anchored(energy), tolerance);
  return settled.outcome === 'converged' && isAllBut(energy.space.fieldAt(energy.space.start()).values, settled.field)
    ? settled
    : undefined;
}
