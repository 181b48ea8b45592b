import * as tf from '@tensorflow/tfjs-core';
import { frequencyAt } from '../../field/filter.ts';
import { coordinatesOf } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { type Problem, product, wallsOf } from '../../model/problem.ts';
import { enclosing } from './footprint.ts';
import type { Store } from './store.ts';

type Tensor = tf.Tensor;

/** An orthonormal wave at a sample. Hartley's waves are real, and serve since a symbol is even along each axis. */
function waveAt(isWalled: boolean, side: number, wave: number, sample: number): number {
  if (isWalled) return Math.sqrt((wave === 0 ? 1 : 2) / side) * Math.cos((Math.PI * wave * (sample + 0.5)) / side);
  const angle = (2 * Math.PI * wave * sample) / side;
  return (Math.cos(angle) + Math.sin(angle)) / Math.sqrt(side);
}

/** Each member's own grid, in the corner of one that holds them all. The points beyond it count for nothing. */
export class DeviceGrid {
  /** Each point's share of its member's mean. */
  readonly shares: Tensor;
  private readonly sides: number[];
  private readonly corners: Tensor;

  constructor(
    private readonly store: Store,
    private readonly shapes: number[][],
  ) {
    this.sides = enclosing(shapes);
    this.shares = this.tabulate(1, (_, member) => [1 / product(shapes[member])]);
    this.corners = this.tabulate(this.sides.length, (indices, member) =>
      indices.map((index, axis) => index / shapes[member][axis]),
    );
  }

  /** The points, with each member's grid moved by so many cells along each axis. */
  positions(cellsOf: (member: number) => number[]): Tensor {
    const shifts = this.store.upload([1, this.sides.length], (part, member) =>
      part.set(cellsOf(member).map((cells, axis) => cells / this.shapes[member][axis])),
    );
    return tf.add(this.corners, shifts);
  }

  /** What applies each member's symbol to its field. A matrix for each axis transforms any size, and between walls. */
  symbolFilter(problems: Problem[]): (u: Tensor) => Tensor {
    const { store, shapes, sides } = this;
    const grids = problems.map((problem, member) => ({ shape: shapes[member], walls: wallsOf(problem) }));
    const symbols = this.tabulate(1, (indices, member) => {
      const { lengths } = problems[member].domain;
      const numbers = indices.map(
        (index, axis) => (2 * Math.PI * frequencyAt(grids[member], axis, index)) / lengths[axis],
      );
      return [reduce(problems[member]).symbol(numbers.reduce((sum, each) => sum + each ** 2, 0))];
    });
    const bases = sides.map((padded, axis) =>
      store.constant([padded, padded], (part, member) => {
        const { shape, walls } = grids[member];
        for (let sample = 0; sample < shape[axis]; sample++) {
          for (let wave = 0; wave < shape[axis]; wave++)
            part[sample * padded + wave] = waveAt(Boolean(walls?.[axis]), shape[axis], wave, sample);
        }
      }),
    );
    const inverses = bases.map((basis) => store.keep(tf.transpose(basis, [0, 2, 1])));
    // Each product transforms the first axis and leaves it last, so all of them restore the order.
    const transform = (field: Tensor, matrices: Tensor[]): Tensor => {
      const turned = matrices.reduce(
        (values, matrix, axis) => tf.matMul(tf.reshape(values, [store.members, sides[axis], -1]), matrix, true, false),
        field,
      );
      return tf.reshape(turned, field.shape);
    };
    return (u) => transform(tf.mul(transform(u, bases), symbols), inverses);
  }

  /** A row for each point, which is zero beyond the member's own grid. */
  private tabulate(columns: number, rowAt: (indices: number[], member: number) => number[]): Tensor {
    const count = product(this.sides);
    return this.store.constant([count, columns], (part, member) => {
      for (let at = 0; at < count; at++) {
        const indices = coordinatesOf(at, this.sides);
        if (indices.every((index, axis) => index < this.shapes[member][axis]))
          part.set(rowAt(indices, member), at * columns);
      }
    });
  }
}
