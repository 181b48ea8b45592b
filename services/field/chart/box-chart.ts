import { faceOf } from '../../model/walls.ts';
import { copyOf, type Vector } from '../../native/vectors.ts';
import { Along } from './along.ts';
import { type Chart, type EvenGrid, nodeCount, type Waves } from './chart.ts';
import { evenLine, PolynomialLine } from './lines.ts';
import { cellCentres, localMatrix } from './local.ts';
import { ProductChart } from './product-chart.ts';
import { interpolator, lobatto } from './quadrature.ts';

/** A box with Gauss–Lobatto nodes on the axes that have real walls, and the even grid's own on the others. */
export class BoxChart extends ProductChart implements Chart {
  private readonly conversions: { axis: number; toNodes: Along; toSamples: Along }[];

  constructor(
    private readonly grid: EvenGrid,
    isReal: readonly boolean[],
  ) {
    const { shape, lengths, walls } = grid;
    super(
      shape.map((side, axis) =>
        isReal[axis]
          ? new PolynomialLine(lobatto(nodeCount(side), lengths[axis]))
          : evenLine(side, lengths[axis], Boolean(walls?.[axis])),
      ),
    );
    this.conversions = [...shape.keys()]
      .filter((axis) => isReal[axis])
      .map((axis) => {
        const [{ nodes }, centres] = [this.lines[axis], cellCentres(shape[axis], lengths[axis])];
        const [toNodes, toSamples] = [localMatrix(centres, nodes), centres.map(interpolator(nodes))];
        return { axis, toNodes: new Along([toNodes]), toSamples: new Along([toSamples]) };
      });
  }

  positions(axis: number): Vector {
    return this.along(axis, (node) => node);
  }

  areas(face: string): Vector {
    const { axis } = faceOf(face);
    return this.along(axis, (_, index) => (index === this.nodeOn(face) ? 1 / this.lines[axis].weights[index] : 0));
  }

  waves(held: readonly string[] = []): Waves {
    const waves = this.lines.map((line, axis) =>
      line.waves(held.filter((face) => faceOf(face).axis === axis).map((face) => this.nodeOn(face))),
    );
    return {
      squares: (axis) => this.along(axis, (_, mode) => waves[axis].squares[mode]),
      filter: this.filterBy(waves),
    };
  }

  slope(axis: number, isAdjoint: boolean, values: Vector, out: Vector): void {
    if (out !== values) out.set(values);
    this.lines[axis].slope(isAdjoint)(this.shape, axis, out);
  }

  nodesOf(samples: Vector): Vector {
    return this.converted(this.grid.shape, samples, 'toNodes');
  }

  samplesOf(nodal: Vector): Vector {
    return this.converted(this.shape, nodal, 'toSamples');
  }

  private converted(given: readonly number[], start: Vector, way: 'toNodes' | 'toSamples'): Vector {
    let [shape, values] = [given, start];
    for (const { axis, [way]: along } of this.conversions)
      [shape, values] = [shape.with(axis, along.rows), along.apply(shape, axis, values)];
    return copyOf(values);
  }

  private nodeOn(face: string): number {
    const { axis, isHigh } = faceOf(face);
    return isHigh ? this.shape[axis] - 1 : 0;
  }
}
