import type { Samples } from '../../model/problem.ts';
import { componentsOf } from '../components.ts';
import { neighbours } from '../indexing.ts';
import type { EvenGrid } from './chart.ts';

/** The next sample along an axis, or the sample itself at a wall. */
export function stepsAlong({ shape, walls }: EvenGrid, axis: number, step: 1 | -1): Int32Array {
  const next = neighbours(shape, axis, step);
  return walls?.[axis] ? next.map((other, at) => (step * (other - at) < 0 ? at : other)) : next;
}

/** Fills the samples that are not known, layer by layer, each with the mean of its neighbours in earlier layers. */
export class Extension {
  private readonly order: number[] = [];
  private readonly layers: Int32Array;
  private readonly steps: Int32Array[];

  constructor(
    private readonly grid: EvenGrid,
    known: ArrayLike<number>,
  ) {
    this.steps = grid.shape.flatMap((_, axis) => [stepsAlong(grid, axis, 1), stepsAlong(grid, axis, -1)]);
    this.layers = Int32Array.from(known, (each) => (each ? 0 : -1));
    const reached = [...this.layers.keys()].filter((at) => known[at]);
    for (const at of reached)
      for (const next of this.steps) {
        if (this.layers[next[at]] >= 0) continue;
        this.layers[next[at]] = this.layers[at] + 1;
        reached.push(next[at]);
        this.order.push(next[at]);
      }
  }

  /** In place, for each field that the values hold. */
  fill(values: Samples['values']): Samples['values'] {
    const { layers, steps } = this;
    for (const { values: own } of componentsOf({ ...this.grid, values }))
      for (const at of this.order) {
        let sum = 0;
        let count = 0;
        for (const next of steps) {
          if (layers[next[at]] >= layers[at]) continue;
          sum += own[next[at]];
          count++;
        }
        own[at] = sum / count;
      }
    return values;
  }
}
