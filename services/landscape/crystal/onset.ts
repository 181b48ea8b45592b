// A continuous transition lies where the uniform state turns unstable, and that is known exactly.

import { waveEigenvalues } from '../../energy/uniform.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { findRoot } from '../../model/find-root.ts';
import type { Problem } from '../../model/problem.ts';
import { hasPowerSymbol } from './symbol-cell.ts';

const STEP = 1e-5;
/** As a factor, how far the softest wave may lie from the one that a pattern takes. */
const DIP_REACH = 1.45;

/** The uniform state's lowest eigenvalue, reduced, over waves of any length. */
function softestWave(problem: Problem): number {
  const { symbol, symbolTerms, well, mass, general, wave = 1 } = reduce(problem);
  if (!hasPowerSymbol(problem)) {
    const onWave = waveEigenvalues(problem);
    const lowestAt = (k: number): number =>
      onWave(Array.from({ length: problem.domain.dim }, (_, axis) => (axis ? 0 : k)))[0];
    const rise = (k: number): number => lowestAt(k * (1 + STEP)) - lowestAt(k * (1 - STEP));
    const dips = general?.waves.length ? general.waves : [wave];
    return Math.min(...dips.map((k) => lowestAt(findRoot(rise, k / DIP_REACH, k * DIP_REACH))));
  }
  const slope = (k2: number): number =>
    symbolTerms.reduce((sum, { power, coefficient }) => sum + power * coefficient * k2 ** (power - 1), 0);
  return symbol(findRoot(slope, wave ** 2 / 1e4, 1e4 * wave ** 2)) + wellCurvature(well, mass);
}

/** The value between these two at which that eigenvalue changes sign, if it does. */
export function onsetBetween(problemAt: (at: number) => Problem, low: number, high: number): number | undefined {
  const [below, above] = [low, high].map((at) => softestWave(problemAt(at)));
  if (!(below * above < 0)) return undefined;
  const onset = findRoot((at) => Math.sign(above) * softestWave(problemAt(at)), low, high);
  // So that rounding does not pass for a value beside 0.
  return Math.abs(onset) < 1e-9 * (high - low) ? 0 : onset;
}
