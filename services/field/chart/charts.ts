import { LRUCache } from 'lru-cache';
import { namesIn } from '../../functional/names-in.ts';
import { fieldIn, type Problem } from '../../model/problem.ts';
import { confinedAxes } from '../../model/walls.ts';
import { BoxChart } from './box-chart.ts';
import type { Chart } from './chart.ts';
import { CutChart } from './cut-chart.ts';
import { RoundChart } from './round-chart.ts';

const recent = new LRUCache<string, Chart>({ max: 12, maxSize: 2 ** 23, sizeCalculation: ({ size }) => size });

/** The one that goes with this even grid, for a problem that has real walls or a shape. */
export function chartOf(problem: Problem, shape: number[]): Chart {
  const [{ values: _, ...grid }, kind] = [fieldIn(problem, shape, new Float64Array(0)), problem.domain.shape];
  const isReal = shape.map((_, axis) => confinedAxes(problem).includes(axis));
  const cut = problem.domain.inside && [problem.domain.inside, namesIn(problem)];
  const key = JSON.stringify([grid, kind, isReal, cut]);
  const chart =
    recent.get(key) ??
    (cut ? new CutChart(problem, grid) : kind ? new RoundChart(kind, grid) : new BoxChart(grid, isReal));
  recent.set(key, chart);
  return chart;
}
