// Near a critical point a pattern is faint, and all its forces are small: they go as the cube of its spread, and its
// eigenvalues as the square. Thresholds that suit a pattern of full strength would take any such ripple for a state.

import { isNearlyUniform } from '../../energy/uniform.ts';
import { largestSpread } from '../../field/components.ts';
import type { ReducedField } from '../../model/problem.ts';

const FULL_SPREAD = 0.1;
/** Of the cube of the spread. The pattern's amplitude is then about as accurate. */
const RESIDUAL_SHARE = 1e-5;
const ROUNDING = 1e-12;

/** 1, unless there is a pattern and it is faint. */
export function strengthOf(field: ReducedField): number {
  return isNearlyUniform(field) ? 1 : Math.min(1, largestSpread(field) / FULL_SPREAD);
}

/** Whether a field that is within its tolerance has still to go on, because its pattern is faint. */
export function isTooFaintFor(field: ReducedField, residual: number): boolean {
  const spread = largestSpread(field);
  return spread < FULL_SPREAD && residual > Math.max(ROUNDING, RESIDUAL_SHARE * spread ** 3) && !isNearlyUniform(field);
}
