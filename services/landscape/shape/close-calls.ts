// The shape of a phase changes only where the level passes a stationary point of the field. Beside one that lies near
// the level, the samples may join the wrong domains, so its own value has to decide.
import { coordinatesOf, gather } from '../../field/indexing.ts';
import { rangeOf } from '../../field/statistics.ts';
import type { Cut } from './cut.ts';
import type { PeriodicGrid } from './periodic-grid.ts';
import { offsetsAround, stationaryPointNear } from './stationary-point.ts';

/** As a share of the amplitude, how near the level a value must be to lie on it: more than a default grid's error. */
export const ON_LEVEL = 0.003;
/** As a share of the amplitude, how far from the level a sample beside a close call can be. */
const BAND = 0.35;
/** These three are shares of a point's relief. Farther from the level than this, the samples show it truly. */
const IN_DOUBT = 0.4;
const LEVEL_ENOUGH = 0.05;
const LEAST_RISE = 0.02;

export interface CloseCall {
  sample: number[];
  /** From the sample, in cells. */
  offset: number[];
  /** Above the level. */
  height: number;
  /** How far the samples around it differ from it. */
  relief: number;
  /** The phase that it belongs to, or 0 for a junction, where domains of both meet. */
  sign: number;
}

/** Whether the steepest slope at a sample changes enough to vanish within its cell. */
function mayLevelOff({ values, ahead, behind }: PeriodicGrid, at: number): boolean {
  let steepest = 0;
  let slope = 0;
  for (let axis = 0; axis < ahead.length; axis++) {
    const each = values[ahead[axis][at]] - values[behind[axis][at]];
    if (Math.abs(each) <= Math.abs(slope)) continue;
    steepest = axis;
    slope = each;
  }
  const next = ahead[steepest];
  const last = behind[steepest];
  let change = 0;
  for (let axis = 0; axis < ahead.length; axis++) {
    const after = ahead[axis][at];
    const before = behind[axis][at];
    change += Math.max(
      Math.abs(values[next[after]] - values[last[after]] - slope),
      Math.abs(values[next[before]] - values[last[before]] - slope),
    );
  }
  return Math.abs(slope) <= 0.6 * change;
}

function closeCallAt(grid: PeriodicGrid, at: number, { level, amplitude }: Cut): CloseCall | undefined {
  const tolerance = ON_LEVEL * amplitude;
  const sample = coordinatesOf(at, grid.shape);
  const { min, max } = rangeOf(gather(grid.values, offsetsAround(grid.shape, sample, 1)));
  if (Math.max(min - level, level - max) > tolerance + IN_DOUBT * (max - min)) return undefined;
  const isFlat = max - min < tolerance / 4;
  const point = isFlat
    ? { offset: sample.map(() => 0), value: grid.values[at], slope: 0, isSaddle: false }
    : stationaryPointNear(grid, sample);
  if (!point) return undefined;

  const [rise, fall] = [max - point.value, point.value - min];
  const relief = Math.max(rise, fall);
  const height = point.value - level;
  if (point.slope > LEVEL_ENOUGH * relief || Math.abs(height) > tolerance + IN_DOUBT * relief) return undefined;
  // Where six or more domains meet there is no curvature, and only the samples around show a saddle.
  const isSaddle = point.isSaddle || Math.min(rise, fall) > LEAST_RISE * relief;
  // A peak that only grazes the level makes no domain, and belongs to the phase around it.
  const signOnLevel = isSaddle ? 0 : Math.sign(rise - fall);
  const sign = Math.abs(height) > tolerance ? Math.sign(height) : signOnLevel;
  return { sample, offset: point.offset, height, relief, sign };
}

/** A stationary point can come more than once, and a line of them comes about once for each cell. */
export function* closeCalls(grid: PeriodicGrid, cut: Cut): Generator<CloseCall> {
  for (const at of suspects(grid, cut)) {
    const call = closeCallAt(grid, at, cut);
    if (call) yield call;
  }
}

function suspects(grid: PeriodicGrid, { level, amplitude }: Cut): number[] {
  const { values } = grid;
  const band = BAND * amplitude;
  const found: number[] = [];
  for (let at = 0; at < values.length; at++)
    if (Math.abs(values[at] - level) < band && mayLevelOff(grid, at)) found.push(at);
  return found;
}

/** A curve has no saddles. */
export function hasCloseCall(grid: PeriodicGrid, cut: Cut): boolean {
  return grid.shape.length > 1 && !closeCalls(grid, cut).next().done;
}
