import { product } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';

export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

type Term = (axis: number, index: number) => number;

function fillWithSums<Table extends Float64Array | Int32Array>(
  table: Table,
  shape: readonly number[],
  term: Term,
): Table {
  let filled = 1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    // Index 0 goes last, since it overwrites what the others copy.
    for (let index = shape[axis] - 1; index >= 0; index--) {
      const added = term(axis, index);
      for (let from = 0, to = index * filled; from < filled; from++, to++) table[to] = table[from] + added;
    }
    filled *= shape[axis];
  }
  return table;
}

/** At each grid point, the sum over axes of term(axis, index along it). */
export function sumOverAxes(shape: readonly number[], term: Term): Float64Array {
  return fillWithSums(allocate(product(shape)), shape, term);
}

/** The same in whole numbers, for tables of offsets into another array. */
export function offsetTable(shape: readonly number[], term: Term): Int32Array {
  return fillWithSums(new Int32Array(product(shape)), shape, term);
}

export function gather(values: Float64Array, offsets: Int32Array): Float64Array {
  const out = allocate(offsets.length);
  for (let at = 0; at < offsets.length; at++) out[at] = values[offsets[at]];
  return out;
}

/** Values on this shape, each taken from the offset that the terms add up to. */
export function rearranged(values: Float64Array, shape: readonly number[], term: Term): Float64Array {
  return gather(values, offsetTable(shape, term));
}

export function wrap(index: number, size: number): number {
  return ((index % size) + size) % size;
}

/** For each grid point, the offset of the point `steps` further along `axis`, around the box. */
export function neighbours(shape: readonly number[], axis: number, steps: number): Int32Array {
  const strides = stridesOf(shape);
  return offsetTable(shape, (each, index) => wrap(each === axis ? index + steps : index, shape[each]) * strides[each]);
}

export function coordinatesOf(offset: number, shape: readonly number[]): number[] {
  return stridesOf(shape).map((stride, axis) => Math.floor(offset / stride) % shape[axis]);
}

/** The same samples with the order of the axes reversed, which turns C order into Fortran's and back. */
export function reverseAxes(values: Float64Array, shape: readonly number[]): Float64Array {
  const strides = stridesOf(shape).reverse();
  return rearranged(values, shape.toReversed(), (axis, index) => index * strides[axis]);
}
