// The few longest waves of a box, for a displacement that varies slowly across it.

import { sumOverAxes } from '../field/indexing.ts';
import type { Samples } from '../model/problem.ts';
import { allocate, type Vector } from '../native/vectors.ts';

/** Each wave costs a product with the whole field, so a very large box has only those with up to this many periods. */
const MOST_PERIODS = 24;

export interface LongWaves {
  /** For each axis, the samples of its orthonormal waves, row by row. */
  rows: Vector[];
  /** The squared wave number of each product of them. */
  squares: Vector;
}

export type Grid = Pick<Samples, 'shape' | 'lengths' | 'walls'>;

interface Wave {
  periods: number;
  isSine: boolean;
}

/** Nothing moves through a wall, so a displacement across one is a sum of sines, and along one of cosines. */
function wavesAlong({ shape, lengths, walls }: Grid, axis: number, reach: number, isAcross: boolean): Wave[] {
  const halves = Math.min(2 * MOST_PERIODS, shape[axis] - 1, Math.floor((reach * lengths[axis]) / Math.PI));
  if (walls?.[axis]) return Array.from({ length: halves + 1 }, (_, at) => ({ periods: at / 2, isSine: isAcross }));
  const length = halves + 1 - (halves % 2);
  return Array.from({ length }, (_, at) => ({ periods: Math.ceil(at / 2), isSine: at % 2 === 1 }));
}

function rowsOf(waves: readonly Wave[], side: number): Vector {
  const rows = allocate(waves.length * side);
  for (const [row, { periods, isSine }] of waves.entries()) {
    const size = Math.sqrt((periods > 0 ? 2 : 1) / side);
    for (let at = 0; at < side; at++) {
      const angle = (2 * Math.PI * periods * (at + 0.5)) / side;
      rows[row * side + at] = size * (isSine ? Math.sin(angle) : Math.cos(angle));
    }
  }
  return rows;
}

/** Those of a displacement along `direction`, with wave numbers up to `reach` on each axis. */
export function longWavesOf(grid: Grid, direction: number, reach: number): LongWaves {
  const axes = grid.shape.map((_, axis) => wavesAlong(grid, axis, reach, axis === direction));
  return {
    rows: axes.map((waves, axis) => rowsOf(waves, grid.shape[axis])),
    squares: sumOverAxes(
      axes.map(({ length }) => length),
      (axis, index) => ((2 * Math.PI * axes[axis][index].periods) / grid.lengths[axis]) ** 2,
    ),
  };
}
