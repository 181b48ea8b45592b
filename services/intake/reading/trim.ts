import { coordinatesOf, stridesOf } from '../../field/indexing.ts';
import { product } from '../../model/problem.ts';
import type { Grid } from '../slices.ts';

/** Interpolates midway between the middle two of six samples. */
const MIDWAY = [3, -25, 150, 150, -25, 3].map((weight) => weight / 256);

export interface Ends {
  /** The samples that the axis has beyond its cells: 1 for a repeated end, and 2 more for each layer of ghost cells. */
  extra: number;
  isWalled: boolean;
}

/** The samples of an axis that are no copies. Nodes on both walls are one more than the cells. */
export function keptOf(side: number, { extra, isWalled }: Ends): { start: number; count: number } {
  return { start: extra >> 1, count: side - extra + (isWalled ? extra % 2 : 0) };
}

function cropped(grid: Grid, ends: readonly Ends[]): Grid {
  const kept = grid.shape.map((side, axis) => keptOf(side, ends[axis]));
  const shape = kept.map(({ count }) => count);
  if (product(shape) === grid.values.length) return { shape, values: grid.values };
  const [values, strides] = [new Float64Array(product(shape)), stridesOf(grid.shape)];
  const row = shape[shape.length - 1];
  for (let to = 0; to < values.length; to += row) {
    const from = coordinatesOf(to, shape).reduce((sum, at, axis) => sum + (at + kept[axis].start) * strides[axis], 0);
    values.set(grid.values.subarray(from, from + row), to);
  }
  return { shape, values };
}

/** A wall is a mirror. That keeps the mean that the trapezoid rule gives the nodes. */
function nodesToCentres({ shape, values }: Grid, axis: number): Grid {
  const [cells, stride] = [shape[axis] - 1, stridesOf(shape)[axis]];
  const centres = new Float64Array((values.length / (cells + 1)) * cells);
  for (let to = 0, row = 0; to < centres.length; to += stride, row++) {
    const [block, cell] = [Math.floor(row / cells), row % cells];
    for (let tap = 0; tap < MIDWAY.length; tap++) {
      const node = cells - Math.abs(cells - Math.abs(cell + tap - 2));
      const from = (block * (cells + 1) + node) * stride;
      for (let at = 0; at < stride; at++) centres[to + at] += MIDWAY[tap] * values[from + at];
    }
  }
  return { shape: shape.with(axis, cells), values: centres };
}

/** One sample for each cell: without repeated ends and ghost cells, and between walls, at the cells' centres. */
export function trimmed(start: Grid, ends: readonly Ends[]): Grid {
  return ends.reduce(
    (grid, { extra, isWalled }, axis) => (isWalled && extra % 2 ? nodesToCentres(grid, axis) : grid),
    cropped(start, ends),
  );
}
