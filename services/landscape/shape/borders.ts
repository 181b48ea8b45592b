import { product } from '../../model/problem.ts';
import type { PeriodicGrid } from './periodic-grid.ts';

/** A place where a grid line crosses the interface. */
export interface Border {
  /** The samples on either side. */
  low: number;
  high: number;
  area: number;
  /** In cells, how much more of the high phase there is than a count of its samples says. */
  surplus: number;
}

/** A grid line along axis i that crosses the interface stands for |nᵢ| times its cross-section. */
export function findBorders({ shape, lengths, values, ahead, behind }: PeriodicGrid, level: number): Border[] {
  const spacings = lengths.map((length, axis) => length / shape[axis]);
  const slope = (at: number, axis: number): number =>
    (values[ahead[axis][at]] - values[behind[axis][at]]) / spacings[axis];
  const cell = product(spacings);
  const borders: Border[] = [];
  for (const [axis, next] of ahead.entries()) {
    for (let at = 0; at < values.length; at++) {
      const isHigh = values[at] > level;
      if (isHigh === values[next[at]] > level) continue;
      const share = (level - values[at]) / (values[next[at]] - values[at]);
      let squares = Number.MIN_VALUE;
      let along = 0;
      for (let each = 0; each < shape.length; each++) {
        const component = (1 - share) * slope(at, each) + share * slope(next[at], each);
        squares += component * component;
        if (each === axis) along = Math.abs(component);
      }
      const normal = along / Math.sqrt(squares);
      borders.push({
        low: isHigh ? next[at] : at,
        high: isHigh ? at : next[at],
        area: (cell * normal) / spacings[axis],
        // The lines along each axis see the whole surplus, and the squares of the normal share it out among them.
        surplus: (isHigh ? share - 0.5 : 0.5 - share) * normal ** 2,
      });
    }
  }
  return borders;
}
