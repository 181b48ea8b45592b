// A field as a row of slices along one axis. A large field gives only some of the points of each.

import { coordinatesOf, stridesOf } from '../field/indexing.ts';
import { differenceNorms } from '../field/statistics.ts';
import type { Field } from '../model/problem.ts';
import { spreadIndexes } from './precision.ts';

export type Grid = Pick<Field, 'shape' | 'values'>;

const MOST_SAMPLES = 2 ** 19;
const LEAST_LINES = 256;

export interface Slices {
  /** A negative index counts from the end. */
  at(index: number): Float64Array;
  /** How many of a slice's points lie this deep inside the other axes' ends. They come first. */
  within(depth: number): number;
}

export function slicesAlong({ shape, values }: Grid, axis: number): Slices {
  const [side, stride] = [shape[axis], stridesOf(shape)[axis]];
  const across = shape.toSpliced(axis, 1);
  const lines = spreadIndexes(values.length / side, Math.max(LEAST_LINES, Math.floor(MOST_SAMPLES / side)))
    .map((line) => ({
      start: Math.floor(line / stride) * stride * side + (line % stride),
      depth: Math.min(...coordinatesOf(line, across).map((index, at) => Math.min(index, across[at] - 1 - index))),
    }))
    .sort((a, b) => b.depth - a.depth || 0);
  const known = new Map<number, Float64Array>();
  return {
    at(index: number): Float64Array {
      const place = (index + side) % side;
      let slice = known.get(place);
      if (slice) return slice;
      slice = new Float64Array(lines.length);
      for (let at = 0; at < lines.length; at++) slice[at] = values[lines[at].start + place * stride];
      // A long axis has too many slices to keep.
      if (known.size < 4096) known.set(place, slice);
      return slice;
    },
    within: (depth: number): number => lines.findLastIndex((line) => line.depth >= depth) + 1,
  };
}

export function sliceOf(grid: Grid, axis: number, index: number): Float64Array {
  return slicesAlong(grid, axis).at(index);
}

/** The differences between each slice and the next. The last is across the faces, back to the first. */
export function stepsAlong(grid: Grid, axis: number): { l2: number; max: number }[] {
  const { at } = slicesAlong(grid, axis);
  return Array.from({ length: grid.shape[axis] }, (_, index) => differenceNorms(at(index), at(index + 1)));
}

export function largestOf(numbers: readonly number[]): number {
  return numbers.reduce((most, each) => Math.max(most, each), 0);
}
