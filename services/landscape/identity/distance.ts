import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { coordinatesOf, neighbours, offsetTable, stridesOf, sumOverAxes } from '../../field/indexing.ts';
import {
  powerOf,
  powerProfiles,
  reachHolding,
  type Series,
  seriesOf,
  sidesOf,
  synthesize,
  truncate,
} from '../../field/series.ts';
import { expandAt } from '../../field/series-point.ts';
import { rangeOf } from '../../field/statistics.ts';
import { turnedOffsets } from '../../field/symmetry.ts';
import { periodicStandIn } from '../../field/walls.ts';
import { fastSize } from '../../model/grid.ts';
import type { Alignment, Symmetry } from '../../model/outcomes.ts';
import { product, type ReducedField } from '../../model/problem.ts';

/** Shifts are searched on the low modes that hold all but this share of the variance. */
const SEARCH_LOSS = 0.003;
/** Modes with less power than this, all together, cannot change a distance by more than roundoff does. */
const NEGLIGIBLE_POWER = 1e-16;
/** A nearly regular pattern has a peak for each of its cells, and any of them may be the highest. */
const MOST_PEAKS = 256;
/** Peaks this near in height are copies of one, by a symmetry of the field. */
const SAME_HEIGHT = 1e-9;
/** Alignments whose correlations are nearer than this lead the same way. */
const DISTINCT_HEIGHT = 1e-4;
const MOST_COPIES = 6;

/** A field made ready for many comparisons. */
export interface Comparable {
  series: Series;
  power: number;
  searchReach: number[];
  /** Axes along which it cannot be shifted. */
  walls?: boolean[];
}

export interface Aligned {
  /** Root-mean-square difference. */
  distance: number;
  /** Brings the first field onto the second. */
  alignment: Alignment;
}

interface Peak {
  shift: number[];
  value: number;
}

/** Distances from it hold to about `accuracy`. */
export function comparable(field: ReducedField, accuracy: number = 0): Comparable {
  const series = seriesOf(periodicStandIn(field), Math.max(NEGLIGIBLE_POWER, accuracy ** 2 / field.shape.length));
  const profiles = powerProfiles(series);
  const power = powerOf(series);
  const variance = power - series.re[(series.re.length - 1) / 2] ** 2;
  return {
    series,
    power,
    walls: field.walls,
    searchReach: reachHolding(profiles, Math.max(SEARCH_LOSS * variance, NEGLIGIBLE_POWER)),
  };
}

interface Correlation extends Series {
  /** No shift can make the modes in reach correlate better than their magnitudes do. */
  ceiling: number;
  /** The most that the modes out of reach can add. */
  tail: number;
}

/** The series at a shift of 0 along the axes that have walls. */
function pinned(series: Series, walls: readonly boolean[]): Series {
  const reach = series.reach.map((each, axis) => (walls[axis] ? 0 : each));
  const strides = stridesOf(sidesOf(reach));
  const targets = offsetTable(sidesOf(series.reach), (axis, index) => (walls[axis] ? 0 : index * strides[axis]));
  const re = new Float64Array(product(sidesOf(reach)));
  const im = new Float64Array(re.length);
  for (let at = 0; at < targets.length; at++) {
    re[targets[at]] += series.re[at];
    im[targets[at]] += series.im[at];
  }
  return { reach, re, im };
}

/** The mean of (a, turned and moved by s) times b, as a series in s. */
function correlate(a: Comparable, b: Comparable, symmetry: Symmetry, isSearch: boolean): Correlation {
  const reach = symmetry.order.map((from, axis) => {
    const shared = Math.min(a.series.reach[from], b.series.reach[axis]);
    return isSearch ? Math.min(shared, Math.max(a.searchReach[from], b.searchReach[axis])) : shared;
  });
  const offsets = turnedOffsets(a.series.reach, symmetry, reach);
  const { re: bRe, im: bIm } = truncate(b.series, reach);
  const sign = symmetry.negate ? -1 : 1;
  const re = new Float64Array(offsets.length);
  const im = new Float64Array(offsets.length);

  let aPower = 0;
  let bPower = 0;
  for (let at = 0; at < offsets.length; at++) {
    const aRe = sign * a.series.re[offsets[at]];
    const aIm = sign * a.series.im[offsets[at]];
    re[at] = aRe * bRe[at] + aIm * bIm[at];
    im[at] = aRe * bIm[at] - aIm * bRe[at];

    aPower += aRe * aRe + aIm * aIm;
    bPower += bRe[at] * bRe[at] + bIm[at] * bIm[at];
  }
  const isWhole = symmetry.order.every(
    (from, axis) => reach[axis] === Math.min(a.series.reach[from], b.series.reach[axis]),
  );
  const tail = isWhole ? 0 : Math.sqrt(Math.max(0, a.power - aPower) * Math.max(0, b.power - bPower));
  const series = a.walls ? pinned({ reach, re, im }, a.walls) : { reach, re, im };
  let ceiling = 0;
  for (let at = 0; at < series.re.length; at++) ceiling += Math.sqrt(series.re[at] ** 2 + series.im[at] ** 2);
  return { ...series, ceiling, tail };
}

/** Newton's method uphill. A layer's correlation is flat along the layer, so curvatures are floored. */
function climb(correlation: Series, start: number[]): Peak {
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
function* highPeaks(correlation: Series, canWin: (value: number) => boolean): Generator<Peak> {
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

/** The least distance below `bound` over all translations and the given symmetries, or with `isAnyEnough`, the first. */
export function alignedDistanceBelow(
  a: Comparable,
  b: Comparable,
  symmetries: readonly Symmetry[],
  bound: number,
  isAnyEnough: boolean = false,
): Aligned | undefined {
  const distanceAt = (correlation: number): number => Math.sqrt(Math.max(0, a.power + b.power - 2 * correlation));
  const candidates = symmetries
    .map((symmetry) => ({ symmetry, low: correlate(a, b, symmetry, true) }))
    .sort((first, second) => second.low.ceiling + second.low.tail - first.low.ceiling - first.low.tail);
  let best: Aligned | undefined;
  const canWin = (correlation: number): boolean => distanceAt(correlation) < (best?.distance ?? bound);
  for (const { symmetry, low } of candidates) {
    if (!canWin(low.ceiling + low.tail)) break;
    let whole: Series | undefined;
    for (const peak of highPeaks(low, (value) => canWin(value + low.tail))) {
      whole ??= correlate(a, b, symmetry, false);
      const { shift, value } = climb(whole, peak.shift);
      if (!canWin(value)) continue;
      best = {
        distance: distanceAt(value),
        alignment: { ...symmetry, shift: shift.map((each) => each - Math.floor(each)) },
      };
      if (isAnyEnough) return best;
    }
  }
  return best;
}

export function alignedDistance(a: Comparable, b: Comparable, symmetries: readonly Symmetry[]): Aligned {
  const best = alignedDistanceBelow(a, b, symmetries, Number.POSITIVE_INFINITY);
  if (!best) throw new Error('Fields with values that are not finite cannot be aligned.');
  return best;
}

/** Some alignment within `radius`, not always the best. */
export function alignWithin(
  a: Comparable,
  b: Comparable,
  symmetries: readonly Symmetry[],
  radius: number,
): Aligned | undefined {
  return alignedDistanceBelow(a, b, symmetries, radius, true);
}

/** Alignments that no small shift improves, nearest first. Those at one distance are taken for copies of each other. */
export function goodAlignments(a: Comparable, b: Comparable, symmetries: readonly Symmetry[]): Alignment[] {
  const peaks = symmetries
    .flatMap((symmetry) =>
      [...highPeaks(correlate(a, b, symmetry, true), () => true)].map((peak) => ({ ...peak, symmetry })),
    )
    .sort((first, second) => second.value - first.value);
  return peaks
    .filter(({ value }, place) => place === 0 || peaks[place - 1].value - value > DISTINCT_HEIGHT)
    .map(({ symmetry, shift }) => ({ ...symmetry, shift }));
}
