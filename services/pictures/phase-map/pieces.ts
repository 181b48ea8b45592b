import { align, splitFacing } from './align.ts';
import type { Interval } from './lines.ts';

/** A level stretch at the height `y`. */
export interface Span {
  y: number;
  from: number;
  to: number;
}

/** A trapezoid of one phase. Either of its level sides may be a point. */
export interface Piece {
  name: string;
  low: Span;
  high: Span;
}

export interface Line {
  y: number;
  intervals: Interval[];
}

export function mix(start: number, end: number, share: number): number {
  return share === 1 ? end : start + share * (end - start);
}

/** Where a piece crosses the height `y`. */
export function spanAt({ low, high }: Pick<Piece, 'low' | 'high'>, y: number): Span {
  const share = (y - low.y) / (high.y - low.y);
  return { y, from: mix(low.from, high.from, share), to: mix(low.to, high.to, share) };
}

function spanOf({ from, to }: Interval, y: number): Span {
  return { y, from, to };
}

/** For each interval, the same share of `target` as it has of them all. */
function scaledTo(intervals: readonly Interval[], target: Span): Span[] {
  const start = intervals[0]?.from;
  const length = intervals[intervals.length - 1]?.to - start;
  const place = (at: number, index: number): number =>
    mix(target.from, target.to, length > 0 ? (at - start) / length : index / intervals.length);
  return intervals.map(({ from, to }, index) => ({ y: target.y, from: place(from, index), to: place(to, index + 1) }));
}

/**
 * Fills the room between two neighbours with the phases that only one line has there. They close to a point on the
 * other line, unless that has phases of its own: then the two sets meet halfway.
 */
function unpaired(lower: readonly Interval[], upper: readonly Interval[], low: Span, high: Span): Piece[] {
  const meeting = spanAt({ low, high }, (low.y + high.y) / 2);
  const tops = scaledTo(lower, upper.length > 0 ? meeting : high);
  const bottoms = scaledTo(upper, lower.length > 0 ? meeting : low);
  return [
    ...lower.map((each, index) => ({ name: each.name, low: spanOf(each, low.y), high: tops[index] })),
    ...upper.map((each, index) => ({ name: each.name, low: bottoms[index], high: spanOf(each, high.y) })),
  ];
}

/** What `intervals[first]` up to `intervals[end]` cover, which is a point if there are none. */
function covered({ y, intervals }: Line, first: number, end: number): Span {
  const edge = (index: number): number => intervals[index]?.from ?? intervals[index - 1].to;
  return { y, from: edge(first), to: edge(end) };
}

/** Tiles the band between two lines, neither of them empty. */
export function piecesBetween(below: Line, above: Line): Piece[] {
  const lower = { y: below.y, intervals: splitFacing(below.intervals, above.intervals) };
  const upper = { y: above.y, intervals: splitFacing(above.intervals, below.intervals) };
  const pieces: Piece[] = [];
  let [nextLower, nextUpper] = [0, 0];
  for (const [i, j] of [...align(lower.intervals, upper.intervals), [lower.intervals.length, upper.intervals.length]]) {
    pieces.push(
      ...unpaired(
        lower.intervals.slice(nextLower, i),
        upper.intervals.slice(nextUpper, j),
        covered(lower, nextLower, i),
        covered(upper, nextUpper, j),
      ),
    );
    if (i < lower.intervals.length)
      pieces.push({ name: lower.intervals[i].name, low: covered(lower, i, i + 1), high: covered(upper, j, j + 1) });
    [nextLower, nextUpper] = [i + 1, j + 1];
  }
  return pieces;
}
