import { firstSample, type ReducedField } from '../../model/problem.ts';

/** A 2D field less the level that parts its phases, so that each phase has a sign. */
export type Plane = ReducedField;

export type Point = [x: number, y: number];

/** The length after which an axis repeats. A wall is a mirror, so between walls that is twice the side. */
export function periodOf({ lengths, walls }: Plane, axis: number): number {
  return walls?.[axis] ? 2 * lengths[axis] : lengths[axis];
}

/** Where the sample with this index lies along an axis. */
export function placeAlong(plane: Plane, axis: number, index: number): number {
  return ((index + firstSample(plane, axis)) * plane.lengths[axis]) / plane.shape[axis];
}

function gapAlong(plane: Plane, axis: number, offset: number): number {
  const period = periodOf(plane, axis);
  return offset - period * Math.round(offset / period);
}

/** The shortest way, which may be around the box. */
export function distanceIn(plane: Plane, from: Point, to: Point): number {
  return Math.sqrt(gapAlong(plane, 0, to[0] - from[0]) ** 2 + gapAlong(plane, 1, to[1] - from[1]) ** 2);
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
