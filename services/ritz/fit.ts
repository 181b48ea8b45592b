import type { Network } from '../model/network.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { FeatureSettings, RunSettings } from '../model/settings.ts';
import { Adam } from '../optimize/adam.ts';
import { sectionGrid } from '../regimes/gridless.ts';
import { drawBall } from './ball.ts';
import type { Engine } from './engines/engine.ts';
import { startingNetwork } from './network.ts';

import { Sobol } from './sobol.ts';

// Networks that start as a given field. All is in the reduced variable.

const LEARNING_RATE = 0.01;

export interface Effort {
  steps: number;
  points: number;
}

/** A close fit spares the network from moving its interfaces, which it does only slowly once it has cooled. */
export const EFFORTS = { rough: { steps: 600, points: 512 }, close: { steps: 3000, points: 1024 } };
/** A section on more axes is so costly that the network first gets every chance to shed one. */
export const CHEAP_AXES = 3;

/** Its values at points in box periods. */
export type Target = (points: Float64Array) => Float64Array | Promise<Float64Array>;

/** By least squares, in place. */
export async function fitNetwork(
  engine: Engine,
  { architecture, weights }: Network,
  target: Target,
  effort: Effort,
  random: Random,
): Promise<void> {
  const evaluator = engine.evaluator(architecture);
  const [adam, gradient] = [new Adam(weights.length), new Float64Array(weights.length)];
  const sobol = new Sobol(architecture.lengths.length, random);
  const points = new Float64Array(architecture.lengths.length * effort.points);
  for (let step = 0; step < effort.steps; step++) {
    sobol.fill(points, effort.points);
    const [values, wanted] = [await evaluator.values(weights, points), await target(points)];
    await evaluator.pullBack(
      weights,
      points,
      values.map((value, at) => (value - wanted[at]) / effort.points),
      gradient,
    );
    adam.step(weights, gradient, LEARNING_RATE * Math.min(1, (3 * (effort.steps - step)) / effort.steps));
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
  if (start.features.kind !== 'ball') return start;
  const { axes, target } = drawBall(problem, start.features.axes, random);
  const isRefinedSoon = axes.length <= CHEAP_AXES && sectionGrid(problem, settings, axes);
  await fitNetwork(
    engine,
    start.network,
    target,
    isRefinedSoon || axes.length === 1 ? EFFORTS.rough : EFFORTS.close,
    random,
  );
  return start;
}
