import type { Samples } from '../model/problem.ts';
import { pointwise } from '../native/pointwise.ts';
import { allocate } from '../native/vectors.ts';
import { fourierOf, signedFrequency } from './fourier.ts';
import { sumOverAxes } from './indexing.ts';
import { type AxisTransform, transformAxis, transformAxisRoughly } from './walls.ts';

/** Multiplies each wave of a field by a number that depends on the sizes of its frequencies. */
export interface Filter {
  /** What `symbol` scales each multiplier by. */
  readonly norm: number;
  /** A multiplier for `filter`, from a function of the sum over axes of term(axis, periods in the box). */
  symbol(term: (axis: number, frequency: number) => number, ofSum: (sum: number) => number): Float64Array;
  /** `out` may be `values`. */
  filter(values: Float64Array, symbol: Float64Array, out?: Float64Array): Float64Array;
  /** The same to about seven digits, and nearly twice as fast. */
  filterRoughly(values: Float64Array, symbol: Float64Array, out: Float64Array): Float64Array;
}

export const FILTERS = { full: 'filter', rough: 'filterRoughly' } as const;
export type Precision = keyof typeof FILTERS;

type Grid = Pick<Samples, 'shape' | 'walls'>;

/** The periods in the box of the wave at one index of an axis's transform. Between walls they go in halves. */
export function frequencyAt({ shape, walls }: Grid, axis: number, index: number): number {
  return walls?.[axis] ? index / 2 : signedFrequency(index, shape[axis]);
}

class WallFilter implements Filter {
  readonly norm = 1;

  constructor(private readonly grid: Grid) {}

  symbol(term: (axis: number, frequency: number) => number, ofSum: (sum: number) => number): Float64Array {
    const symbol = sumOverAxes(this.grid.shape, (axis, index) => term(axis, frequencyAt(this.grid, axis, index)));
    for (let at = 0; at < symbol.length; at++) symbol[at] = ofSum(symbol[at]);
    return symbol;
  }

  filter(values: Float64Array, symbol: Float64Array, out: Float64Array = allocate(values.length)): Float64Array {
    return this.filterBy(transformAxis, values, symbol, out);
  }

  filterRoughly(values: Float64Array, symbol: Float64Array, out: Float64Array): Float64Array {
    return this.filterBy(transformAxisRoughly, values, symbol, out);
  }

  private filterBy(
    transform: AxisTransform,
    values: Float64Array,
    symbol: Float64Array,
    out: Float64Array,
  ): Float64Array {
    const { grid } = this;
    for (const axis of grid.shape.keys()) transform(grid, axis, 'forward', axis === 0 ? values : out, out);
    pointwise().weigh(out, 0, symbol, out, 0);
    for (let axis = grid.shape.length - 1; axis >= 0; axis--) transform(grid, axis, 'inverse', out, out);
    return out;
  }
}

export function filterOf({ shape, walls }: Grid): Filter {
  return walls ? new WallFilter({ shape, walls }) : fourierOf(shape);
}

/** A multiplier that depends on the squared wave number alone. */
export function radialSymbol(
  filter: Filter,
  lengths: readonly number[],
  ofSquare: (kSquared: number) => number,
): Float64Array {
  return filter.symbol((axis, frequency) => ((2 * Math.PI * frequency) / lengths[axis]) ** 2, ofSquare);
}
