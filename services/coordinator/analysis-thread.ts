// The sums behind queries. Each export is a piscina task.
import { resample, seriesOf } from '../field/series.ts';
import { valueAt } from '../field/series-point.ts';
import { type Aligned, alignedDistanceBelow, comparable } from '../landscape/distance.ts';
import { symmetriesOf } from '../landscape/pose.ts';
import type { Network } from '../model/network.ts';
import type { Field, Problem } from '../model/problem.ts';
import { openEngine } from '../ritz/engines/select.ts';

export function resampleField({ field, shape }: { field: Field; shape: number[] }): Field {
  return resample(field, shape);
}

/** Points are in box periods. */
export function evaluateField({ field, points }: { field: Field; points: number[][] }): number[] {
  const series = seriesOf(field);
  return points.map((point) => valueAt(series, point));
}

export async function evaluateNetwork({
  network,
  points,
}: {
  network: Network;
  points: number[][];
}): Promise<number[]> {
  const { architecture, weights } = network;
  const byAxis = Float64Array.from(architecture.lengths.flatMap((_, axis) => points.map((point) => point[axis])));
  return Array.from(await (await openEngine('auto')).evaluator(architecture).values(weights, byAxis));
}

export function alignFields(task: { problem: Problem; from: Field; onto: Field; bound: number }): Aligned | undefined {
  return alignedDistanceBelow(comparable(task.from), comparable(task.onto), symmetriesOf(task.problem), task.bound);
}
