// Scattered points of the box, in box periods, axis by axis.
import type { Random } from '../model/random.ts';
import { Sobol } from './sobol.ts';

export function sobolPoints(dim: number, count: number, random: Random): Float64Array {
  const points = new Float64Array(dim * count);
  new Sobol(dim, random).fill(points, count);
  return points;
}

export function coordinatesAlong(points: Float64Array, dim: number, axis: number): Float64Array {
  const count = points.length / dim;
  return points.subarray(axis * count, (axis + 1) * count);
}

/** A copy, with one coordinate of each point changed. */
export function movedAlong(
  points: Float64Array,
  dim: number,
  axis: number,
  move: (coordinate: number, point: number) => number,
): Float64Array {
  const moved = points.slice();
  moved.set(coordinatesAlong(points, dim, axis).map(move), (axis * points.length) / dim);
  return moved;
}
