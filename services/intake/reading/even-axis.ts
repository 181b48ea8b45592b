import { quantumOf } from '../precision.ts';

/** Printed coordinates may be this far from their grid line, in cells. */
export const COORDINATE_SLACK = 0.05;

export interface EvenAxis {
  side: number;
  first: number;
  spacing: number;
  /** The farthest that a coordinate lies from its grid line. */
  scatter: number;
}

export function indexAlong({ first, spacing }: EvenAxis, coordinate: number): number {
  return Math.round((coordinate - first) / spacing);
}

/** The evenly spaced lines that the coordinates lie on, in any order and any number of times, if there are two or more. */
export function evenAxisOf(coordinates: Float64Array): EvenAxis | undefined {
  const sorted = coordinates.toSorted();
  let widest = 0;
  for (let at = 1; at < sorted.length; at++) widest = Math.max(widest, sorted[at] - sorted[at - 1]);
  if (!(widest > 0 && widest < Number.POSITIVE_INFINITY)) return undefined;
  let side = 1;
  for (let at = 1; at < sorted.length; at++) if (sorted[at] - sorted[at - 1] > widest / 2) side++;
  const axis = { side, first: sorted[0], spacing: (sorted[sorted.length - 1] - sorted[0]) / (side - 1), scatter: 0 };
  for (const each of sorted)
    axis.scatter = Math.max(axis.scatter, Math.abs(each - axis.first - indexAlong(axis, each) * axis.spacing));
  // Few printed digits may put them further off.
  const printed = axis.scatter < axis.spacing / 4 ? quantumOf(coordinates) : 0;
  const isEven =
    axis.scatter <= COORDINATE_SLACK * axis.spacing || (axis.scatter <= printed && printed < axis.spacing / 3);
  return isEven ? axis : undefined;
}

/** The same, for one coordinate on each line, rising or falling. */
export function orderedAxisOf(coordinates: Float64Array): EvenAxis | undefined {
  const axis = evenAxisOf(coordinates);
  if (axis?.side !== coordinates.length) return undefined;
  const start = indexAlong(axis, coordinates[0]);
  return coordinates.every((each, at) => Math.abs(indexAlong(axis, each) - start) === at) ? axis : undefined;
}
