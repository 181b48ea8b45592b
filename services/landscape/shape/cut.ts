import { coordinatesOf } from '../../field/indexing.ts';
import { levelBetween, rangeOf, SEPARATED } from '../../field/statistics.ts';
import type { PeriodicGrid } from './periodic-grid.ts';
import { stationaryPointNear } from './stationary-point.ts';

/** Only samples within this share of the amplitude from the extreme one can lie beside a higher peak. */
const CONTENDING = 0.2;

/** Where a field is parted into its phases. */
export interface Cut {
  level: number;
  /** Half the field's range. */
  amplitude: number;
}

/** The greatest value of sign·u, which lies between samples, among the peaks whose own sample exceeds `least`. */
function peakOf(grid: PeriodicGrid, sign: number, least: number): number {
  const { shape, values, ahead, behind } = grid;
  let best = { at: 0, height: Number.NEGATIVE_INFINITY };
  for (let at = 0; at < values.length; at++) {
    const here = sign * values[at];
    if (here < least) continue;
    // The top of a parabola along each axis is enough to choose among the peaks.
    let height = here;
    for (let axis = 0; axis < shape.length && height >= here; axis++) {
      const before = here - sign * values[behind[axis][at]];
      const after = here - sign * values[ahead[axis][at]];
      if (before < 0 || after < 0) height = Number.NEGATIVE_INFINITY;
      else if (before + after > 0) height += (before - after) ** 2 / (8 * (before + after));
    }
    if (height > best.height) best = { at, height };
  }
  const top = stationaryPointNear(grid, coordinatesOf(best.at, shape));
  return top ? Math.max(sign * top.value, sign * values[best.at]) : best.height;
}

/** A weak pattern's level follows its extremes, so they must not depend on where the samples fall. */
export function cutOf(grid: PeriodicGrid): Cut {
  const { min, max } = rangeOf(grid.values);
  const amplitude = (max - min) / 2;
  if (min <= -SEPARATED && max >= SEPARATED) return { level: 0, amplitude };
  const slack = CONTENDING * amplitude;
  return { level: levelBetween(-peakOf(grid, -1, -min - slack), peakOf(grid, 1, max - slack)), amplitude };
}
