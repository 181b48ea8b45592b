export const MOMENTUM_DECAY = 0.9;
export const VARIANCE_DECAY = 0.999;
const FLOOR = 1e-8;

/** Step number `step` moves a weight by rate·momentum / (√variance + floor). */
export function debiased(learningRate: number, step: number): { rate: number; floor: number } {
  const spread = Math.sqrt(1 - VARIANCE_DECAY ** step);
  return { rate: (learningRate * spread) / (1 - MOMENTUM_DECAY ** step), floor: FLOOR * spread };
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
    const { momentum, variance } = this;
    const { rate, floor } = debiased(learningRate, this.steps);
    for (let at = 0; at < weights.length; at++) {
      const slope = gradient[at];
      momentum[at] = MOMENTUM_DECAY * momentum[at] + (1 - MOMENTUM_DECAY) * slope;
      variance[at] = VARIANCE_DECAY * variance[at] + (1 - VARIANCE_DECAY) * slope * slope;
      weights[at] -= (rate * momentum[at]) / (Math.sqrt(variance[at]) + floor);
    }
  }
}
