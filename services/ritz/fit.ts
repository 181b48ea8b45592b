import type { Network } from '../model/network.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { FeatureSettings, RunSettings } from '../model/settings.ts';
import { Adam } from '../optimize/adam.ts';
import { ballTarget } from './ball.ts';
import type { Engine } from './engines/engine.ts';
import { startingNetwork } from './network.ts';

import { Sobol } from './sobol.ts';

// Networks that start as a given field. All is in the reduced variable.

const FIT = { steps: 1500, points: 512, learningRate: 0.01 };

/** Its values at points in box periods. */
export type Target = (points: Float64Array) => Float64Array | Promise<Float64Array>;

/** By least squares, in place. */
export async function fitNetwork(
  engine: Engine,
  { architecture, weights }: Network,
  target: Target,
  random: Random,
): Promise<void> {
  const evaluator = engine.evaluator(architecture);
  const [adam, gradient] = [new Adam(weights.length), new Float64Array(weights.length)];
  const sobol = new Sobol(architecture.lengths.length, random);
  const points = new Float64Array(architecture.lengths.length * FIT.points);
  for (let step = 0; step < FIT.steps; step++) {
    sobol.fill(points, FIT.points);
    const [values, wanted] = [await evaluator.values(weights, points), await target(points)];
    await evaluator.pullBack(
      weights,
      points,
      values.map((value, at) => (value - wanted[at]) / FIT.points),
      gradient,
    );
    adam.step(weights, gradient, FIT.learningRate * Math.min(1, (3 * (FIT.steps - step)) / FIT.steps));
  }
}

/** A run's network as it starts to train. */
export async function preparedNetwork(
  engine: Engine,
  problem: Problem,
  settings: RunSettings,
  seed: number,
): Promise<{ features: FeatureSettings; network: Network }> {
  const start = startingNetwork(problem, settings, seed);
  const random = new Random(seed, 'ball');
  if (start.features.kind === 'ball')
    await fitNetwork(engine, start.network, ballTarget(problem, start.features.axes, random), random);
  return start;
}
