import { addon } from '../native/addon.ts';
import type { Vector } from '../native/vectors.ts';

export const MOMENTUM_DECAY = 0.9;
export const VARIANCE_DECAY = 0.999;
const FLOOR = 1e-8;

/** Step number `step` moves a weight by rate·momentum / (√variance + floor). */
export function debiased(learningRate: number, step: number): { rate: number; floor: number } {
  const spread = Math.sqrt(1 - VARIANCE_DECAY ** step);
  return { rate: (learningRate * spread) / (1 - MOMENTUM_DECAY ** step), floor: FLOOR * spread };
}

export function portableAdamStep(
  constants: Vector,
  gradient: Vector,
  weights: Vector,
  momentum: Vector,
  variance: Vector,
): void {
  const [momentumDecay, varianceDecay, rate, floor] = constants;
  for (let at = 0; at < weights.length; at++) {
    const slope = gradient[at];
    momentum[at] = momentumDecay * momentum[at] + (1 - momentumDecay) * slope;
    variance[at] = varianceDecay * variance[at] + (1 - varianceDecay) * slope * slope;
    weights[at] -= (rate * momentum[at]) / (Math.sqrt(variance[at]) + floor);
  }
}

/** Kingma and Ba's Adam, with their default constants. */
export class Adam {
  private readonly momentum: Float64Array;
  private readonly variance: Float64Array;
  private steps = 0;

  constructor(size: number) {
    this.momentum = new Float64Array(size);
    this.variance = new Float64Array(size);
  }

  step(weights: Float64Array, gradient: Float64Array, learningRate: number): void {
    this.steps++;
    const { rate, floor } = debiased(learningRate, this.steps);
    const constants = Float64Array.of(MOMENTUM_DECAY, VARIANCE_DECAY, rate, floor);
    (addon().kernels?.adamStep ?? portableAdamStep)(constants, gradient, weights, this.momentum, this.variance);
  }
}
