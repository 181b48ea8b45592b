// A field as a row of slices along one axis.

import { differenceNorms } from '../field/statistics.ts';
import type { Field } from '../model/problem.ts';
import { section } from '../pictures/section.ts';

export type Grid = Pick<Field, 'shape' | 'values'>;

/** A negative index counts from the end. */
export function sliceOf({ shape, values }: Grid, axis: number, index: number): Float64Array {
  return section({ shape, lengths: [], values }, axis, (index + shape[axis]) % shape[axis]).values;
}

/** The differences between each slice and the next. The last is across the faces, back to the first. */
export function stepsAlong(grid: Grid, axis: number): { l2: number; max: number }[] {
  let before = sliceOf(grid, axis, 0);
  return Array.from({ length: grid.shape[axis] }, (_, index) => {
    const slice = sliceOf(grid, axis, index + 1);
    const step = differenceNorms(before, slice);
    before = slice;
    return step;
  });
}

export function largestOf(numbers: readonly number[]): number {
  return numbers.reduce((most, each) => Math.max(most, each), 0);
}
