// The waves of a field and of its powers, from which the steady equation follows in any box and at any scale.
// Averaging along an axis keeps that equation exactly, so a large field is judged by its averages.
import { frequencyAt } from '../../field/filter.ts';
import { stridesOf, sumOverAxes } from '../../field/indexing.ts';
import { meanOf } from '../../field/statistics.ts';
import { transformAxis } from '../../field/walls.ts';
import { product } from '../../model/problem.ts';
import { keptOf, trimmed } from '../reading/trim.ts';
import type { Grid } from '../slices.ts';
import { cellsOf, type Ends } from './reading.ts';

export const MOST_TRANSFORMED = 300_000;

/** Of s = (value − middle) / half, which runs from −1 to 1. */
export interface Spectrum {
  middle: number;
  half: number;
  /** Of the file's values. */
  mean: number;
  /** For each axis, the square of each wave's periods in the box. */
  periods: Float64Array[];
  /** The amplitudes of s, s² and s³. */
  powers: Float64Array[];
  /** Those of any other function of s. This goes through the whole field again. */
  of(term: (s: number) => number): Float64Array;
}

/** Sets of axes that are few enough to transform, and between them hold every axis. */
function viewsOf(shape: readonly number[]): number[][] {
  const axes = [...shape.keys()];
  if (product(shape) <= MOST_TRANSFORMED) return [axes];
  const from = (start: number): number[] =>
    axes
      .map((step) => (start + step) % shape.length)
      .filter((_, at, order) => product(order.slice(0, at + 1).map((axis) => shape[axis])) <= MOST_TRANSFORMED)
      .sort();
  return [...new Map(axes.map(from).map((view) => [String(view), view])).values()];
}

/** What each sample of an axis counts for in a mean along it. */
function weightsOf(side: number, ends: Ends): Float64Array {
  const { start, count } = keptOf(side, ends);
  const cells = side - ends.extra;
  const weights = new Float64Array(side).fill(1 / cells, start, start + count);
  if (count > cells) weights[start] = weights[start + cells] = 0.5 / cells;
  return weights;
}

function addRow(sums: Float64Array, to: number, row: Float64Array, weight: number, along?: Float64Array): void {
  if (!along) for (let at = 0; at < row.length; at++) sums[to + at] += weight * row[at];
  else {
    let sum = 0;
    for (let at = 0; at < row.length; at++) sum += along[at] * row[at];
    sums[to] += weight * sum;
  }
}

type Fill = (row: Float64Array, terms: Float64Array[]) => void;

/** For each view, each of `count` terms, averaged along the other axes. It copies only a row at a time. */
function averages(
  { shape, values }: Grid,
  ends: readonly Ends[],
  views: number[][],
  count: number,
  fill: Fill,
): Grid[][] {
  const last = shape.length - 1;
  const weights = shape.map((side, axis) => weightsOf(side, ends[axis]));
  const targets = views.map((view) => {
    const sides = view.map((axis) => shape[axis]);
    const strides = shape.map((_, axis) => stridesOf(sides)[view.indexOf(axis)] ?? 0);
    return { view, sides, strides, sums: Array.from({ length: count }, () => new Float64Array(product(sides))) };
  });
  const terms = Array.from({ length: count }, () => new Float64Array(shape[last]));
  const index = shape.map(() => 0);
  for (let from = 0; from < values.length; from += shape[last]) {
    fill(values.subarray(from, from + shape[last]), terms);
    for (const { strides, sums } of targets) {
      let [to, weight] = [0, 1];
      for (let axis = 0; axis < last; axis++) {
        to += index[axis] * strides[axis];
        if (strides[axis] === 0) weight *= weights[axis][index[axis]];
      }
      for (let term = 0; term < count; term++)
        addRow(sums[term], to, terms[term], weight, strides[last] ? undefined : weights[last]);
    }
    for (let axis = last - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
  return targets.map(({ view, sides, sums }) =>
    sums.map((each) =>
      trimmed(
        { shape: sides, values: each },
        view.map((axis) => ends[axis]),
      ),
    ),
  );
}

function joined(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let to = 0;
  for (const part of parts) {
    all.set(part, to);
    to += part.length;
  }
  return all;
}

export function spectrumOf(grid: Grid, ends: readonly Ends[], middle: number, half: number): Spectrum {
  const views = viewsOf(grid.shape);
  const [cells, walls] = [cellsOf(grid, ends), ends.map(({ isWalled }) => isWalled)];
  const amplitudes = (averaged: Grid[][], term: number): Float64Array =>
    joined(
      views.map((view, at) => {
        const { shape, values } = averaged[at][term];
        const walled = { shape, walls: view.map((axis) => walls[axis]) };
        for (const axis of shape.keys()) transformAxis(walled, axis, 'forward', values, values);
        for (let each = 0, scale = values.length ** -0.5; each < values.length; each++) values[each] *= scale;
        return values;
      }),
    );
  const averaged = averages(grid, ends, views, 3, (row, [first, second, third]) => {
    for (let at = 0, scale = 1 / half; at < row.length; at++) {
      const s = (row[at] - middle) * scale;
      first[at] = s;
      second[at] = s * s;
      third[at] = s * s * s;
    }
  });
  const periodsAlong = (axis: number, view: number[]): Float64Array =>
    view.length === 0
      ? new Float64Array(1)
      : sumOverAxes(
          view.map((each) => cells[each]),
          (place, index) => (view[place] === axis ? frequencyAt({ shape: cells, walls }, axis, index) ** 2 : 0),
        );
  return {
    ...{ middle, half, mean: middle + half * meanOf(averaged[0][0].values) },
    periods: cells.map((_, axis) => joined(views.map((view) => periodsAlong(axis, view)))),
    powers: [0, 1, 2].map((term) => amplitudes(averaged, term)),
    of: (term) =>
      amplitudes(
        averages(grid, ends, views, 1, (row, [out]) => {
          for (let at = 0; at < row.length; at++) out[at] = term((row[at] - middle) / half);
        }),
        0,
      ),
  };
}
