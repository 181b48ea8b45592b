// The shifts at which a correlation is highest.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { coordinatesOf, neighbours, offsetTable, stridesOf, sumOverAxes } from '../../field/indexing.ts';
import { type Series, sidesOf, synthesize } from '../../field/series.ts';
import { expandAt } from '../../field/series-point.ts';
import { rangeOf } from '../../field/statistics.ts';
import { fastSize } from '../../model/grid.ts';
import { product } from '../../model/problem.ts';

/** A nearly regular pattern has a peak for each of its cells, and any of them may be the highest. */
const MOST_PEAKS = 256;
/** Peaks this near in height are copies of one, by a symmetry of the field. */
const SAME_HEIGHT = 1e-9;
const MOST_COPIES = 6;

interface Peak {
  shift: number[];
  value: number;
}

/** The series along these directions from the origin, with an axis for each. With none, it is a constant on one axis. */
export function along(series: Series, directions: readonly number[][]): Series {
  const lines = directions.length > 0 ? directions : [series.reach.map(() => 0)];
  const reach = lines.map((line) => line.reduce((sum, each, axis) => sum + Math.abs(each) * series.reach[axis], 0));
  const strides = stridesOf(sidesOf(reach));
  const steps = series.reach.map((_, axis) => lines.reduce((sum, line, at) => sum + line[axis] * strides[at], 0));
  const targets = offsetTable(sidesOf(series.reach), (axis, index) => (index - series.reach[axis]) * steps[axis]);
  const re = new Float64Array(product(sidesOf(reach)));
  const im = new Float64Array(re.length);
  const middle = (re.length - 1) / 2;
  for (let at = 0; at < targets.length; at++) {
    re[middle + targets[at]] += series.re[at];
    im[middle + targets[at]] += series.im[at];
  }
  return { reach, re, im };
}

/** The point that lies these amounts along each direction from the start. */
export function movedAlong(
  start: readonly number[],
  directions: readonly number[][],
  amounts: readonly number[],
): number[] {
  return start.map((each, axis) => directions.reduce((sum, line, at) => sum + amounts[at] * line[axis], each));
}

/** Newton's method uphill. A layer's correlation is flat along the layer, so curvatures are floored. */
export function climb(correlation: Series, start: number[]): Peak {
  const widest = 1 / (4 * Math.max(1, ...correlation.reach));
  let shift = start;
  let here = expandAt(correlation, shift);
  for (let iteration = 0; iteration < 30; iteration++) {
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(here.hessian, { assumeSymmetric: true });
    const floor = 1e-9 * Math.max(...realEigenvalues.map(Math.abs)) + 1e-300;
    const step = Matrix.rowVector(here.gradient)
      .mmul(eigenvectorMatrix)
      .divRowVector(realEigenvalues.map((curvature) => 2 * Math.PI * Math.max(Math.abs(curvature), floor)))
      .mmul(eigenvectorMatrix.transpose())
      .getRow(0);
    const promised = Math.PI * step.reduce((sum, each, axis) => sum + each * here.gradient[axis], 0);
    let scale = Math.min(1, widest / Math.hypot(...step));
    for (; ; scale /= 4) {
      if (!(scale * promised > 1e-15)) return { shift, value: here.value };
      const next = shift.map((each, axis) => each + scale * step[axis]);
      const there = expandAt(correlation, next);
      if (there.value <= here.value) continue;
      [shift, here] = [next, there];
      break;
    }
  }
  return { shift, value: here.value };
}

/** The most that a series can rise between the points of a grid, above the nearest of them. */
function riseBetweenPoints({ reach, re, im }: Series, shape: readonly number[]): number {
  const angles = sumOverAxes(sidesOf(reach), (axis, index) => (Math.PI * Math.abs(index - reach[axis])) / shape[axis]);
  let rise = 0;
  for (let at = 0; at < angles.length; at++) rise += (Math.sqrt(re[at] ** 2 + im[at] ** 2) * angles[at] ** 2) / 2;
  return rise;
}

/** The peaks of a correlation that `canWin`, found on a grid, highest there first, and then between its points. */
export function* highPeaks(correlation: Series, canWin: (value: number) => boolean): Generator<Peak> {
  const shape = correlation.reach.map((reach) => (reach === 0 ? 1 : fastSize(3 * reach)));
  const values = synthesize(correlation, shape);
  const rise = riseBetweenPoints(correlation, shape);
  const { min, max } = rangeOf(values);
  const lowest = max - Math.max(rise, 0.2 * (max - min));
  let tops: number[] = [];
  for (let at = 0; at < values.length; at++) if (values[at] >= lowest) tops.push(at);
  for (const axis of shape.keys()) {
    const [ahead, behind] = [neighbours(shape, axis, 1), neighbours(shape, axis, -1)];
    tops = tops.filter((at) => values[at] >= values[ahead[at]] && values[at] >= values[behind[at]]);
  }
  const heights: number[] = [];
  for (const at of tops.sort((a, b) => values[b] - values[a]).slice(0, MOST_PEAKS)) {
    if (!canWin(values[at] + rise)) return;
    // A layer's ridge is one peak at many points.
    if (heights.filter((height) => Math.abs(height - values[at]) < SAME_HEIGHT).length >= MOST_COPIES) continue;
    heights.push(values[at]);
    const peak = climb(
      correlation,
      coordinatesOf(at, shape).map((index, axis) => index / shape[axis]),
    );
    if (canWin(peak.value)) yield peak;
  }
}
