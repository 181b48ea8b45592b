// The axes that a chart is made of.

import type { Matrix } from 'ml-matrix';
import type { Vector } from '../../native/vectors.ts';
import { differentiate } from '../derivative.ts';
import { frequencyAt } from '../filter.ts';
import { resample } from '../series.ts';
import { transformAxis } from '../walls.ts';
import { Along } from './along.ts';
import { type Modes, modesOf, stiffnessOf } from './modes.ts';
import { interpolator, type Rule, slopeMatrix } from './quadrature.ts';

/** In place, along one axis of a grid of this shape. */
export type Step = (shape: readonly number[], axis: number, values: Vector) => void;

export interface Transform {
  forward: Step;
  inverse: Step;
}

export interface Line extends Rule {
  /** Its standing waves that are 0 at the `held` nodes. */
  waves(held?: readonly number[]): Transform & { squares: number[] };
  slope(isAdjoint: boolean): Step;
  /** To the nodes of a line like it. */
  carry(onto: Line, shape: readonly number[], axis: number, values: Vector): Vector;
}

function stepBy(along: Along): Step {
  return (shape, axis, values) => void along.apply(shape, axis, values, values);
}

export function transformBy(modes: readonly Modes[], picks?: Vector): Transform {
  const [forward, inverse] = (['forward', 'inverse'] as const).map((way) =>
    stepBy(
      new Along(
        modes.map((each) => each[way]),
        picks,
      ),
    ),
  );
  return { forward, inverse };
}

/** Periodic, or between two neutral walls. */
export function evenLine(side: number, length: number, hasWalls: boolean): Line {
  const gridOf = (shape: readonly number[], axis: number) => ({
    shape: [...shape],
    lengths: shape.map(() => length),
    walls: shape.map((_, each) => hasWalls && each === axis),
  });
  const towards =
    (way: keyof Transform): Step =>
    (shape, axis, values) =>
      void transformAxis(gridOf(shape, axis), axis, way, values, values);
  const indexes = [...Array(side).keys()];
  return {
    nodes: indexes.map((index) => ((index + Number(hasWalls) / 2) * length) / side),
    weights: indexes.map(() => length / side),
    waves: () => ({
      squares: indexes.map((index) => ((2 * Math.PI * frequencyAt(gridOf([side], 0), 0, index)) / length) ** 2),
      forward: towards('forward'),
      inverse: towards('inverse'),
    }),
    slope: (isAdjoint) => (shape, axis, values) => differentiate(gridOf(shape, axis), axis, isAdjoint, values, values),
    carry({ nodes }, shape, axis, values) {
      const unit = (index: number): Vector => Float64Array.from(indexes, (each) => Number(each === index));
      const columns = indexes.map((index) => resample({ ...gridOf([side], 0), values: unit(index) }, [nodes.length]));
      return new Along([nodes.map((_, row) => columns.map((column) => column.values[row]))]).apply(shape, axis, values);
    },
  };
}

/** The polynomial through a rule's nodes. Its weights may hold a measure, such as a radius. */
export class PolynomialLine implements Line {
  readonly nodes: number[];
  readonly weights: number[];
  private stiffness?: Matrix;
  private readonly slopes: Step[] = [];
  private readonly known = new Map<string, ReturnType<Line['waves']>>();

  constructor({ nodes, weights }: Rule, measure: (node: number) => number = () => 1) {
    [this.nodes, this.weights] = [nodes, weights.map((weight, at) => weight * measure(nodes[at]))];
  }

  modes(potential?: (node: number) => number, held?: readonly number[]): Modes {
    this.stiffness ??= stiffnessOf(this);
    return modesOf(this, this.stiffness, potential && this.nodes.map(potential), held);
  }

  waves(held: readonly number[] = []): ReturnType<Line['waves']> {
    if (!this.known.has(String(held))) {
      const modes = this.modes(undefined, held);
      this.known.set(String(held), { squares: modes.squares, ...transformBy([modes]) });
    }
    return this.known.get(String(held)) as ReturnType<Line['waves']>;
  }

  slope(isAdjoint: boolean): Step {
    const matrix = (): number[][] => {
      const [rows, { weights }] = [slopeMatrix(this.nodes), this];
      return isAdjoint ? rows.map((row, i) => row.map((_, j) => (rows[j][i] * weights[j]) / weights[i])) : rows;
    };
    this.slopes[Number(isAdjoint)] ??= stepBy(new Along([matrix()]));
    return this.slopes[Number(isAdjoint)];
  }

  carry({ nodes }: Pick<Line, 'nodes'>, shape: readonly number[], axis: number, values: Vector): Vector {
    return new Along([nodes.map(interpolator(this.nodes))]).apply(shape, axis, values);
  }
}
