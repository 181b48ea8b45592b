import { allocate, type Vector } from '../../native/vectors.ts';
import { stridesOf } from '../indexing.ts';
import type { Stencil } from './local.ts';

/** From a grid's values to those at any points. The stencils are worked out once. */
export class Scattered {
  private readonly widths: number[];
  private readonly offsets: Int32Array[];
  private readonly shares: Vector[];

  /** `coordinates` has, for each axis of the grid, that of each point. */
  constructor(
    shape: readonly number[],
    stencilsAt: readonly ((coordinate: number) => Stencil)[],
    private readonly coordinates: readonly Vector[],
  ) {
    const strides = stridesOf(shape);
    this.widths = stencilsAt.map((stencilAt, axis) => stencilAt(coordinates[axis][0]).shares.length);
    this.offsets = this.widths.map((width, axis) => new Int32Array(width * coordinates[axis].length));
    this.shares = this.offsets.map(({ length }) => new Float64Array(length));
    for (const [axis, width] of this.widths.entries()) {
      const known = new Map<number, Stencil>();
      for (const [point, coordinate] of coordinates[axis].entries()) {
        const stencil = known.get(coordinate) ?? stencilsAt[axis](coordinate);
        known.set(coordinate, stencil);
        this.shares[axis].set(stencil.shares, point * width);
        for (let at = 0; at < width; at++) this.offsets[axis][point * width + at] = stencil.indexes[at] * strides[axis];
      }
    }
  }

  apply(values: Vector): Vector {
    const out = allocate(this.coordinates[0].length);
    for (let point = 0; point < out.length; point++) out[point] = this.sumFrom(0, point, 0, values);
    return out;
  }

  private sumFrom(axis: number, point: number, start: number, values: Vector): number {
    const [width, offsets, shares] = [this.widths[axis], this.offsets[axis], this.shares[axis]];
    const isLast = axis === this.widths.length - 1;
    let sum = 0;
    for (let at = point * width, end = at + width; at < end; at++) {
      if (shares[at] === 0) continue;
      sum +=
        shares[at] *
        (isLast ? values[start + offsets[at]] : this.sumFrom(axis + 1, point, start + offsets[at], values));
    }
    return sum;
  }
}
