import type { Motion } from '../../energy/symmetry/group.ts';
import type { Mixing } from '../../field/mixing.ts';
import { type Series, translate, truncate } from '../../field/series.ts';
import { turnedOffsets } from '../../field/symmetry.ts';
import type { Alignment } from '../../model/outcomes.ts';
import { type Comparable, mixedComparable } from './comparable.ts';
import { along, climb, highPeaks, movedAlong } from './peaks.ts';

/** Alignments whose correlations are nearer than this lead the same way. */
const DISTINCT_HEIGHT = 1e-4;

export interface Aligned {
  /** Root-mean-square difference. */
  distance: number;
  /** Brings the first field onto the second. */
  alignment: Alignment;
}

interface Correlation extends Series {
  /** No shift can make the modes in reach correlate better than their magnitudes do. */
  ceiling: number;
  /** The most that the modes out of reach can add. */
  tail: number;
}

/** The part of a series in the shift that the motion allows. */
function allowed(series: Series, { shift, slides }: Motion, walls?: readonly boolean[]): Series {
  if (slides)
    return along(
      shift?.some(Boolean)
        ? translate(
            series,
            shift.map((each) => -each),
          )
        : series,
      slides,
    );
  if (!walls) return series;
  return along(
    series,
    walls.map((isWall, line) => walls.map((_, axis) => Number(!isWall && axis === line))),
  );
}

export function alignmentAt({ shift, slides, ...symmetry }: Motion, amounts: number[]): Alignment {
  return { ...symmetry, shift: slides ? movedAlong(shift ?? symmetry.order.map(() => 0), slides, amounts) : amounts };
}

/** The mean of (a, turned and moved by s) times b, as a series in s. The motion's mixing has been done. */
export function correlate(a: Comparable, b: Comparable, motion: Motion, isSearch: boolean): Correlation {
  const [aReach, bReach] = [a.parts[0].reach, b.parts[0].reach];
  const reach = motion.order.map((from, axis) => {
    const shared = Math.min(aReach[from], bReach[axis]);
    return isSearch ? Math.min(shared, Math.max(a.searchReach[from], b.searchReach[axis])) : shared;
  });
  const offsets = turnedOffsets(aReach, motion, reach);
  const sign = motion.negate ? -1 : 1;
  const re = new Float64Array(offsets.length);
  const im = new Float64Array(offsets.length);

  let aPower = 0;
  let bPower = 0;
  for (const [index, part] of a.parts.entries()) {
    const { re: bRe, im: bIm } = truncate(b.parts[index], reach);
    for (let at = 0; at < offsets.length; at++) {
      const aRe = sign * part.re[offsets[at]];
      const aIm = sign * part.im[offsets[at]];
      re[at] += aRe * bRe[at] + aIm * bIm[at];
      im[at] += aRe * bIm[at] - aIm * bRe[at];

      aPower += aRe * aRe + aIm * aIm;
      bPower += bRe[at] * bRe[at] + bIm[at] * bIm[at];
    }
  }
  const isWhole = motion.order.every((from, axis) => reach[axis] === Math.min(aReach[from], bReach[axis]));
  const tail = isWhole ? 0 : Math.sqrt(Math.max(0, a.power - aPower) * Math.max(0, b.power - bPower));
  const series = allowed({ reach, re, im }, motion, a.walls);
  let ceiling = 0;
  for (let at = 0; at < series.re.length; at++) ceiling += Math.sqrt(series.re[at] ** 2 + series.im[at] ** 2);
  return { ...series, ceiling, tail };
}

interface Trial {
  motion: Motion;
  mixed: Comparable;
  low: Correlation;
  /** Half the power that the mixing adds. Taking it from a correlation makes those of all mixings comparable. */
  excess: number;
}

function trialsOf(a: Comparable, b: Comparable, motions: readonly Motion[]): Trial[] {
  const known = new Map<Mixing | undefined, Comparable>();
  return motions.map((motion) => {
    const mixed = known.get(motion.mixing) ?? (motion.mixing ? mixedComparable(a, motion.mixing) : a);
    known.set(motion.mixing, mixed);
    return { motion, mixed, low: correlate(mixed, b, motion, true), excess: (mixed.power - a.power) / 2 };
  });
}

/** The least distance below `bound` over these motions, or with `isAnyEnough`, the first. */
export function alignedDistanceBelow(
  a: Comparable,
  b: Comparable,
  motions: readonly Motion[],
  bound: number,
  isAnyEnough: boolean = false,
): Aligned | undefined {
  const distanceAt = (correlation: number): number => Math.sqrt(Math.max(0, a.power + b.power - 2 * correlation));
  const trials = trialsOf(a, b, motions).sort(
    (first, second) =>
      second.low.ceiling + second.low.tail - first.low.ceiling - first.low.tail - second.excess + first.excess,
  );
  let best: Aligned | undefined;
  for (const { motion, mixed, low, excess } of trials) {
    const canWin = (correlation: number): boolean => distanceAt(correlation - excess) < (best?.distance ?? bound);
    if (!canWin(low.ceiling + low.tail)) break;
    let whole: Series | undefined;
    for (const peak of highPeaks(low, (value) => canWin(value + low.tail))) {
      whole ??= correlate(mixed, b, motion, false);
      const { shift, value } = climb(whole, peak.shift);
      if (!canWin(value)) continue;
      const alignment = alignmentAt(motion, shift);
      best = {
        distance: distanceAt(value - excess),
        alignment: { ...alignment, shift: alignment.shift.map((each) => each - Math.floor(each)) },
      };
      if (isAnyEnough) return best;
    }
  }
  return best;
}

export function alignedDistance(a: Comparable, b: Comparable, motions: readonly Motion[]): Aligned {
  const best = alignedDistanceBelow(a, b, motions, Number.POSITIVE_INFINITY);
  if (!best) throw new Error('Fields with values that are not finite cannot be aligned.');
  return best;
}

/** Some alignment within `radius`, not always the best. */
export function alignWithin(
  a: Comparable,
  b: Comparable,
  motions: readonly Motion[],
  radius: number,
): Aligned | undefined {
  return alignedDistanceBelow(a, b, motions, radius, true);
}

/** Alignments that no small shift improves, nearest first. Those at one distance are taken for copies of each other. */
export function goodAlignments(a: Comparable, b: Comparable, motions: readonly Motion[]): Alignment[] {
  const peaks = trialsOf(a, b, motions)
    .flatMap(({ motion, low, excess }) =>
      [...highPeaks(low, () => true)].map(({ shift, value }) => ({ motion, shift, value: value - excess })),
    )
    .sort((first, second) => second.value - first.value);
  return peaks
    .filter(({ value }, place) => place === 0 || peaks[place - 1].value - value > DISTINCT_HEIGHT)
    .map(({ motion, shift }) => alignmentAt(motion, shift));
}
