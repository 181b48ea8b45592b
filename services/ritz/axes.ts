import { differenceNorms, meanOf } from '../field/statistics.ts';
import type { Network } from '../model/network.ts';
import { Random } from '../model/random.ts';
import { dot } from '../native/vectors.ts';
import type { Engine } from './engines/engine.ts';
import { layoutOf } from './network.ts';
import { movedAlong, sobolPoints } from './points.ts';

// What a network does along each axis, and the same network on other axes.

const POINTS = 4096;

/** The variance of its values, and for each axis, how much of it goes when that coordinate is held. */
export async function variancesOf(
  engine: Engine,
  { architecture, weights }: Network,
): Promise<{ total: number; byAxis: number[] }> {
  const dim = architecture.lengths.length;
  const evaluator = engine.evaluator(architecture);
  const random = new Random(0, 'axes');
  const points = sobolPoints(dim, POINTS, random);
  const values = await evaluator.values(weights, points);
  const byAxis: number[] = [];
  for (let axis = 0; axis < dim; axis++) {
    const redrawn = await evaluator.values(
      weights,
      movedAlong(points, dim, axis, () => random.uniform()),
    );
    byAxis.push(differenceNorms(values, redrawn).l2 ** 2 / 2);
  }
  return { total: dot(values, values) / POINTS - meanOf(values) ** 2, byAxis };
}

/** In a box of these sides, whose axis i is the network's `axes[i]`, or with −1, a new one. Those left out are held at 0. */
export function networkOnAxes({ architecture, weights }: Network, axes: readonly number[], lengths: number[]): Network {
  const frequencies = architecture.frequencies.map((row) => axes.map((axis) => row[axis] ?? 0));
  return { architecture: { ...architecture, lengths, frequencies }, weights };
}

/** Moved forward by `shift` box periods, which turns each pair of a cosine's and a sine's weights. */
export function shiftedNetwork({ architecture, weights }: Network, shift: readonly number[]): Network {
  const { frequencies, width } = architecture;
  const { features, linear } = layoutOf(architecture);
  const moved = weights.slice();
  for (const start of [...Array.from({ length: width }, (_, row) => row * features), linear])
    for (const [pair, row] of frequencies.entries()) {
      const angle = 2 * Math.PI * row.reduce((sum, periods, axis) => sum + periods * shift[axis], 0);
      const [ofCosine, ofSine] = [start + pair, start + frequencies.length + pair];
      moved[ofCosine] = weights[ofCosine] * Math.cos(angle) - weights[ofSine] * Math.sin(angle);
      moved[ofSine] = weights[ofCosine] * Math.sin(angle) + weights[ofSine] * Math.cos(angle);
    }
  return { architecture, weights: moved };
}
