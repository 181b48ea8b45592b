import type { Chart, EvenGrid, Waves } from '../../field/chart/chart.ts';
import { slicesOf } from '../../field/components.ts';
import type { Node, Operator } from '../../formula/node.ts';
import { valueAt } from '../../formula/point.ts';
import type { Powers } from '../../functional/typed/expand.ts';
import { powersOf } from '../../functional/typed/powers.ts';
import { pointwise } from '../../native/pointwise.ts';
import type { Vector } from '../../native/vectors.ts';
import { Basis } from './basis.ts';

/** In an interface's slopes. Where nodes crowd, a rough field is far steeper, and must not pass for a soft interface. */
const STEEPEST = 1.5;

/** A formula's operators on a chart's values. */
export class ChartBasis extends Basis {
  override readonly size: number;
  override readonly isCrowded: boolean;
  override readonly norm: number = 1;
  protected readonly standing: Waves;
  private readonly sums = new WeakMap<Node, [powers: Powers, ofMean: number]>();

  constructor(
    grid: EvenGrid,
    protected readonly chart: Chart,
    held?: readonly string[],
  ) {
    super(grid);
    [this.size, this.isCrowded, this.standing] = [chart.size, chart.isCrowded, chart.waves(held)];
  }

  override positions(axis: number): Vector {
    return this.chart.positions(axis);
  }

  override weights(): Vector {
    return this.chart.weights;
  }

  override areas(face: string): Vector {
    return this.chart.areas(face);
  }

  override radialTable(ofSquare: (kSquared: number) => number): Vector {
    const [sum, ...others] = this.grid.shape.map((_, axis) => this.squares(axis));
    return sum.map((square, at) => ofSquare(others.reduce((total, each) => total + each[at], square)));
  }

  override filter(values: Vector, table: Vector, out: Vector): Vector {
    return this.standing.filter(values, table, out);
  }

  override apply(operator: Operator, values: Vector, out: Vector): void {
    const [{ symbol }, { lengths }] = [operator, this.grid];
    if (!this.chart.applyPowers) {
      super.apply(operator, values, out);
      return;
    }
    const sum = this.sums.get(symbol) ?? [
      powersOf(symbol, lengths.length, lengths[0] ** -2) as Powers,
      valueAt(symbol, {}),
    ];
    this.sums.set(symbol, sum);
    this.chart.applyPowers(...sum, values, out);
  }

  override writeSlopes(values: Vector, length: number, out: Vector): void {
    for (const [axis, slope] of slicesOf(out, this.grid.shape.length).entries()) this.slope(axis, false, values, slope);
    for (let at = 0; at < out.length; at++) out[at] = Math.max(-STEEPEST, Math.min(STEEPEST, length * out[at]));
  }

  protected override slope(axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
    this.chart.slope(axis, isAdjoint, values, out);
  }

  protected override squares(axis: number): Vector {
    return this.standing.squares(axis);
  }
}

/** Its filters act on values times the roots of their weights, as a solver's unknowns are, and are symmetric on those. */
export class ScaledChartBasis extends ChartBasis {
  private readonly roots: Vector = this.chart.weights.map(Math.sqrt);
  private readonly inverses: Vector = this.roots.map((root) => root && 1 / root);

  override filter(values: Vector, table: Vector, out: Vector): Vector {
    pointwise().weigh(out, 0, this.inverses, values, 0);
    this.asUnknowns(super.filter(out, table, out));
    return out;
  }

  override asUnknowns(values: Vector): void {
    for (const each of slicesOf(values, values.length / this.size)) pointwise().weigh(each, 0, this.roots, each, 0);
  }
}
