import { rearranged, stridesOf } from '../../field/indexing.ts';
import type { Grid } from '../slices.ts';

/** Interpolates midway between the middle two of six samples. */
const MIDWAY = [3, -25, 150, 150, -25, 3].map((weight) => weight / 256);

function picked({ shape, values }: Grid, axis: number, side: number, source: (index: number) => number): Float64Array {
  const strides = stridesOf(shape);
  return rearranged(
    values,
    shape.with(axis, side),
    (each, index) => (each === axis ? source(index) : index) * strides[each],
  );
}

/** A wall is a mirror. That keeps the mean that the trapezoid rule gives the nodes. */
function nodesToCentres(grid: Grid, axis: number): Float64Array {
  const cells = grid.shape[axis] - 1;
  const mirrored = (node: number): number => cells - Math.abs(cells - Math.abs(node));
  const centres = new Float64Array((grid.values.length / (cells + 1)) * cells);
  for (const [at, weight] of MIDWAY.entries()) {
    const nodes = picked(grid, axis, cells, (index) => mirrored(index + at - 2));
    for (let each = 0; each < nodes.length; each++) centres[each] += weight * nodes[each];
  }
  return centres;
}

/** One sample for each cell: without repeated ends and ghost cells, and between walls, at the cells' centres. */
export function trimmed(start: Grid, extras: readonly number[], walls: readonly boolean[]): Grid {
  return extras.reduce((grid: Grid, extra, axis) => {
    if (extra === 0) return grid;
    const cells = grid.shape[axis] - extra;
    const side = cells + (walls[axis] ? extra % 2 : 0);
    const inner = {
      shape: grid.shape.with(axis, side),
      values: picked(grid, axis, side, (index) => index + (extra >> 1)),
    };
    return side === cells ? inner : { shape: grid.shape.with(axis, cells), values: nodesToCentres(inner, axis) };
  }, start);
}
