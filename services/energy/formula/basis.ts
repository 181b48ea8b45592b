// How a formula's operators and positions lie on one grid.

import { LRUCache } from 'lru-cache';
import { slicesOf } from '../../field/components.ts';
import { type Derivative, derivativeAlong, type Grid } from '../../field/derivative.ts';
import { FILTERS, type Filter, filterOf, type Precision, radialSymbol } from '../../field/filter.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { type Node, nodesUnder, numberIn, type Operator } from '../../formula/node.ts';
import { recordTape } from '../../formula/tape.ts';
import { firstSample, product } from '../../model/problem.ts';
import { faceOf, RIM } from '../../model/walls.ts';
import { longWaveKernels } from '../../native/long-waves.ts';
import { runTape } from '../../native/tape.ts';
import { allocate, combine, type Vector } from '../../native/vectors.ts';

export class Basis {
  readonly size: number;
  /** Whether its nodes crowd somewhere. A product of two smooth arrays then holds a little of some very stiff waves. */
  readonly isCrowded: boolean = false;
  readonly waves: Filter;
  /** What `waves` wants each multiplier scaled by. */
  readonly norm: number;
  private readonly tables = new WeakMap<Node, Vector>();
  private readonly derivatives: Derivative[] = [];

  constructor(readonly grid: Grid) {
    this.size = product(grid.shape);
    this.waves = filterOf(grid);
    this.norm = this.waves.norm;
  }

  positions(axis: number): Vector {
    const { shape, lengths } = this.grid;
    const placeOf = (index: number): number => ((index + firstSample(this.grid, axis)) * lengths[axis]) / shape[axis];
    return sumOverAxes(shape, (each, index) => (each === axis ? placeOf(index) : 0));
  }

  /** Each value's share of the volume, with a mean of 1. */
  weights(): Vector {
    return allocate(this.size).fill(1);
  }

  /** A face's area for each unit of volume. An even grid has no samples on it, so the nearest stand in; nor has it a rim. */
  areas(face: string): Vector {
    const { shape, lengths } = this.grid;
    if (face === RIM) return allocate(this.size);
    const { axis, isHigh } = faceOf(face);
    const edge = isHigh ? shape[axis] - 1 : 0;
    return sumOverAxes(shape, (each, index) => (each === axis && index === edge ? shape[axis] / lengths[axis] : 0));
  }

  /** In place, from changes of values to changes of a solver's unknowns. */
  asUnknowns(_values: Vector): void {}

  /** The symbol for each wave, as `waves` takes it. */
  table(symbol: Node): Vector {
    const known = this.tables.get(symbol);
    if (known) return known;
    const squares = nodesUnder([symbol]).filter((node) => node.kind === 'variable');
    const inputs = squares.map(({ index }) => this.squares(index));
    const table = allocate((inputs[0] ?? this.squares(0)).length);
    runTape(recordTape(squares, [symbol]), table.length, inputs, [table], new Float64Array(0));
    combine([table], [table], [this.norm]);
    this.tables.set(symbol, table);
    return table;
  }

  radialTable(ofSquare: (kSquared: number) => number): Vector {
    return radialSymbol(this.waves, this.grid.lengths, ofSquare);
  }

  /** `out` may be `values`. */
  filter(values: Vector, table: Vector, out: Vector, precision: Precision = 'full'): Vector {
    return this.waves[FILTERS[precision]](values, table, out);
  }

  /** The change over `length` along each axis in turn, by differences. */
  writeSlopes(values: Vector, length: number, out: Vector): void {
    const { shape, lengths, walls } = this.grid;
    for (const [axis, slope] of slicesOf(out, shape.length).entries()) {
      longWaveKernels().slope(values, slope, shape[axis], product(shape.slice(axis + 1)), walls?.[axis] ? 1 : 0);
      combine([slope], [slope], [(length * shape[axis]) / lengths[axis]]);
    }
  }

  apply({ symbol, odd, isAdjoint }: Operator, values: Vector, out: Vector, precision: Precision = 'full'): void {
    let from = values;
    const filter = (): void => {
      if (numberIn(symbol) !== 1) from = this.filter(from, this.table(symbol), out, precision);
    };
    if (!isAdjoint) filter();
    for (const axis of this.grid.shape.keys()) {
      if (!(odd & (1 << axis))) continue;
      this.slope(axis, isAdjoint, from, out);
      from = out;
    }
    if (isAdjoint) filter();
  }

  /** `out` may be `values`. */
  protected slope(axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
    const place = 2 * axis + Number(isAdjoint);
    this.derivatives[place] ??= derivativeAlong(this.grid, axis, isAdjoint);
    this.derivatives[place](values, out);
  }

  protected squares(axis: number): Vector {
    const step = (2 * Math.PI) / this.grid.lengths[axis];
    return this.waves.symbol(
      (each, frequency) => (each === axis ? (step * frequency) ** 2 : 0),
      (square) => square / this.norm,
    );
  }
}

const recent = new LRUCache<string, Basis>({ max: 8, maxSize: 2 ** 22, sizeCalculation: ({ size }) => size });

export function basisOf({ shape, lengths, walls }: Grid): Basis {
  const key = `${shape}/${lengths}/${walls}`;
  const basis = recent.get(key) ?? new Basis({ shape, lengths, walls });
  recent.set(key, basis);
  return basis;
}
