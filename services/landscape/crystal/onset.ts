// A continuous transition lies where the uniform state turns unstable, and that is known exactly.

import { waveEigenvalues } from '../../energy/uniform.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { findRoot } from '../../model/find-root.ts';
import type { Problem } from '../../model/problem.ts';
import { hasPowerSymbol } from './symbol-cell.ts';

/** Each round tries so many waves to either side of the best so far, and the next stays between its neighbours. */
const SCAN = { steps: 8, rounds: 9, firstStep: 0.05 };

/** Several fields have several branches, so the lowest need not be smooth. */
function softestByScan(problem: Problem): number {
  const [{ general, wave = 1 }, onWave] = [reduce(problem), waveEigenvalues(problem)];
  const lowestAt = (k: number): number => onWave([k, ...Array(problem.domain.dim - 1).fill(0)])[0];
  const bottomNear = (start: number): number => {
    let best = start;
    for (let [round, step] = [0, SCAN.firstStep]; round < SCAN.rounds; round++, step /= SCAN.steps) {
      const waves = Array.from({ length: 2 * SCAN.steps + 1 }, (_, at) => best * Math.exp((at - SCAN.steps) * step));
      const values = waves.map(lowestAt);
      best = waves[values.indexOf(Math.min(...values))];
    }
    return lowestAt(best);
  };
  return Math.min(...[wave, ...(general?.waves ?? [])].map(bottomNear));
}

/** The uniform state's lowest eigenvalue, reduced, over waves of any length. */
function softestWave(problem: Problem): number {
  if (!hasPowerSymbol(problem)) return softestByScan(problem);
  const { symbol, symbolTerms, well, mass, wave = 1 } = reduce(problem);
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
