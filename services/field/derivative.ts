import { product, type Samples } from '../model/problem.ts';
import type { Vector } from '../native/vectors.ts';
import { frequencyAt } from './filter.ts';
import { transformAxis } from './walls.ts';

export type Grid = Pick<Samples, 'shape' | 'lengths' | 'walls'>;

/** In place, entry i along an axis times gains[i] goes to entry −i. */
function reverseAlong(values: Vector, stride: number, gains: readonly number[]): void {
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

/**
 * The spectral derivative along one axis, or its transpose. The shortest periodic wave has no slope at the samples, and
 * is multiplied by its wave number instead, so that a checkerboard never comes free. `out` may be `values`.
 */
export function differentiate(grid: Grid, axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
  const [side, stride, isWall] = [grid.shape[axis], product(grid.shape.slice(axis + 1)), grid.walls?.[axis]];
  const gains = Array.from({ length: side }, (_, index) => {
    const frequency = frequencyAt(grid, axis, isAdjoint ? (side - index) % side : index);
    return ((isWall ? -2 : 2) * Math.PI * frequency) / grid.lengths[axis];
  });
  if (out !== values) out.set(values);
  // Sine k is cosine side − k with every other sample negated.
  if (isWall && isAdjoint) alternateAlong(out, stride, side);
  transformAxis(grid, axis, 'forward', out, out);
  reverseAlong(out, stride, gains);
  transformAxis(grid, axis, 'inverse', out, out);
  if (isWall && !isAdjoint) alternateAlong(out, stride, side);
}
