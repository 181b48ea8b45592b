import { hasOnlySmallFactors } from '../model/grid.ts';
import { product, type Samples } from '../model/problem.ts';
import { addon, type Kernels } from '../native/addon.ts';
import type { Vector } from '../native/vectors.ts';
import { frequencyAt } from './filter.ts';
import { transformAxis } from './walls.ts';

export type Grid = Pick<Samples, 'shape' | 'lengths' | 'walls'>;

/** In place, entry i along an axis times gains[i] goes to entry −i. */
function reverseAlong(values: Vector, stride: number, gains: Vector): void {
  const side = gains.length;
  for (let start = 0; start < values.length; start += side * stride)
    for (let index = 0; 2 * index <= side; index++) {
      const twin = (side - index) % side;
      const [gain, twinGain] = [gains[index], gains[twin]];
      for (let at = start + index * stride, end = at + stride, gap = (twin - index) * stride; at < end; at++) {
        const value = values[at];
        values[at] = twinGain * values[at + gap];
        values[at + gap] = gain * value;
      }
    }
}

function alternateAlong(values: Vector, stride: number, side: number): void {
  for (let start = 0; start < values.length; start += side * stride)
    for (let index = 1; index < side; index += 2)
      for (let at = start + index * stride, end = at + stride; at < end; at++) values[at] = -values[at];
}

function gainsOf(grid: Grid, axis: number, isAdjoint: boolean): Vector {
  const side = grid.shape[axis];
  const step = ((grid.walls?.[axis] ? -2 : 2) * Math.PI) / grid.lengths[axis];
  return new Float64Array(side).map(
    (_, index) => step * frequencyAt(grid, axis, isAdjoint ? (side - index) % side : index),
  );
}

/** `out` may be `values`. */
export type Derivative = (values: Vector, out: Vector) => void;

/**
 * The spectral derivative along one axis, or its transpose. The shortest periodic wave has no slope at the samples, and
 * is multiplied by its wave number instead, so that a checkerboard never comes free.
 */
export function derivativeAlong(
  grid: Grid,
  axis: number,
  isAdjoint: boolean,
  kernels: Kernels | null = addon().kernels ?? null,
): Derivative {
  const [side, stride, isWall] = [grid.shape[axis], product(grid.shape.slice(axis + 1)), Boolean(grid.walls?.[axis])];
  const gains = gainsOf(grid, axis, isAdjoint);
  if (kernels && hasOnlySmallFactors(side))
    return (values, out) => kernels.differentiate(values, out, side, stride, Number(isWall), Number(isAdjoint), gains);
  return (values, out) => {
    if (out !== values) out.set(values);
    // Sine k is cosine side − k with every other sample negated.
    if (isWall && isAdjoint) alternateAlong(out, stride, side);
    transformAxis(grid, axis, 'forward', out, out);
    reverseAlong(out, stride, gains);
    transformAxis(grid, axis, 'inverse', out, out);
    if (isWall && !isAdjoint) alternateAlong(out, stride, side);
  };
}

export function differentiate(grid: Grid, axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
  derivativeAlong(grid, axis, isAdjoint)(values, out);
}
