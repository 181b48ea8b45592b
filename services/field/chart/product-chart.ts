import { product } from '../../model/problem.ts';
import { pointwise } from '../../native/pointwise.ts';
import type { Vector } from '../../native/vectors.ts';
import { sumOverAxes } from '../indexing.ts';
import type { Waves } from './chart.ts';
import type { Line, Transform } from './lines.ts';

/** What every chart has whose nodes are all the combinations of its lines' nodes. */
export class ProductChart {
  readonly shape: number[];
  readonly size: number;
  readonly weights: Vector;
  readonly isCrowded: boolean = true;

  constructor(protected readonly lines: readonly Line[]) {
    this.shape = lines.map(({ nodes }) => nodes.length);
    this.size = product(this.shape);
    const means = lines.map(({ weights }) => weights.reduce((sum, each) => sum + each) / weights.length);
    this.weights = sumOverAxes(this.shape, (axis, index) => Math.log(lines[axis].weights[index] / means[axis])).map(
      Math.exp,
    );
  }

  carriedFrom(other: this, nodal: Vector): Vector {
    let [shape, values] = [other.shape, nodal];
    for (const [axis, line] of other.lines.entries()) {
      if (shape[axis] === this.shape[axis]) continue;
      [shape, values] = [shape.with(axis, this.shape[axis]), line.carry(this.lines[axis], shape, axis, values)];
    }
    return values;
  }

  /** An array that varies along one line only. */
  protected along(axis: number, valueAt: (node: number, index: number) => number): Vector {
    return sumOverAxes(this.shape, (each, index) =>
      each === axis ? valueAt(this.lines[axis].nodes[index], index) : 0,
    );
  }

  /** One transform for each line. A later one may depend on the earlier lines' modes. */
  protected filterBy(transforms: readonly Transform[]): Waves['filter'] {
    return (values, table, out) => {
      if (out !== values) out.set(values);
      for (const [axis, { forward }] of transforms.entries()) forward(this.shape, axis, out);
      pointwise().weigh(out, 0, table, out, 0);
      for (const [axis, { inverse }] of [...transforms.entries()].reverse()) inverse(this.shape, axis, out);
      return out;
    };
  }
}
