// What a problem's walls come to on one chart. It never changes, so any number of solves can share it.

import { LRUCache } from 'lru-cache';
import type { Chart } from '../../field/chart/chart.ts';
import { chartOf } from '../../field/chart/charts.ts';
import { slicesOf } from '../../field/components.ts';
import { Graph } from '../../formula/graph.ts';
import { evaluator } from '../../formula/point.ts';
import { reduce } from '../../functional/reduced.ts';
import { wallTermsOf } from '../../functional/typed/wall-terms.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { allocate, type Vector } from '../../native/vectors.ts';
import { ChartBasis, ScaledChartBasis } from './chart-basis.ts';

/** Each vector has all the fields, end to end. */
export interface ChartTables {
  chart: Chart;
  basis: ChartBasis;
  scaledBasis: ScaledChartBasis;
  /** From a value to its unknown, and back. Both are 0 where a wall holds the value, and `held` is 0 elsewhere. */
  roots: Vector;
  inverses: Vector;
  held: Vector;
  /** 1 where the value is free. Absent if all are. */
  mask?: Vector;
}

function build(problem: Problem, { shape, lengths, walls }: ReducedField): ChartTables {
  const [chart, { fields, wetting }] = [chartOf(problem, shape), reduce(problem)];
  const terms = wallTermsOf(problem, new Graph(shape.length), wetting).filter(({ held }) => held.size > 0);
  const [sums, counts] = [0, 1].map(() => allocate(fields.length * chart.size));
  const positions = terms.length > 0 ? shape.map((_, axis) => chart.positions(axis)) : [];
  for (const { face, held } of terms) {
    const [areas, valuesAt, which] = [chart.areas(face), evaluator([...held.values()]), [...held.keys()]];
    for (let node = 0; node < chart.size; node++) {
      if (!areas[node]) continue;
      for (const [place, value] of valuesAt({ position: positions.map((each) => each[node]) }).entries()) {
        const { centre, half } = fields[which[place]];
        sums[which[place] * chart.size + node] += (value - centre) / half;
        counts[which[place] * chart.size + node]++;
      }
    }
  }
  const roots = allocate(sums.length);
  for (const each of slicesOf(roots, fields.length)) each.set(chart.weights.map(Math.sqrt));
  for (const [at, count] of counts.entries()) if (count) roots[at] = 0;
  const wholly = terms.filter(({ held }) => held.size === fields.length).map(({ face }) => face);
  const grid = { shape, lengths, walls };
  return {
    ...{ chart, basis: new ChartBasis(grid, chart), scaledBasis: new ScaledChartBasis(grid, chart, wholly) },
    ...{ roots, inverses: roots.map((root) => root && 1 / root) },
    // Where two walls meet, the value is their mean.
    held: sums.map((sum, at) => sum / (counts[at] || 1)),
    mask: roots.includes(0) ? roots.map(Math.sign) : undefined,
  };
}

const recent = new LRUCache<string, ChartTables>({
  max: 8,
  maxSize: 2 ** 23,
  sizeCalculation: (each) => each.roots.length,
});

export function chartTablesOf(problem: Problem, field: ReducedField): ChartTables {
  const key = JSON.stringify([problem, field.shape]);
  const tables = recent.get(key) ?? build(problem, field);
  recent.set(key, tables);
  return tables;
}
