import { allocate, combine, dot, type Vector } from '../native/vectors.ts';

/** A step aims to change the velocity by this share of itself, and is taken again if by twice that. */
const TURN = 0.2;
const MOST_STAGES = 64;
/** Of the longest stable step. At the limit itself the fastest modes would not be damped. */
const STABLE_SHARE = 0.8;

export interface Flow {
  /** Writes the gradient that x moves against, and returns the residual. */
  slope(x: Vector, out: Vector): number;
  /** No mode decays faster than this. */
  fastestRate: number;
}

export interface FlowOptions {
  maxSteps: number;
  maxEvaluations: number;
  /** Asked before each step. */
  isDone(x: Vector, residual: number): boolean;
}

/**
 * Follows dx/dt = −slope in place. A step is Meyer, Balsara and Aslam's Runge–Kutta–Legendre:
 * s stages cover the time of about s²/2 plain ones, so slow stretches are quick and still keep to the path.
 */
export function followFlow(flow: Flow, x: Vector, options: FlowOptions): { steps: number; evaluations: number } {
  let [slope, nextSlope, stage, earlier] = [0, 1, 2, 3].map(() => allocate(x.length));
  let residual = flow.slope(x, slope);
  let [steps, evaluations] = [0, 1];
  // In units of the fastest mode's time.
  let span = TURN;
  while (steps < options.maxSteps && evaluations < options.maxEvaluations && residual > 0) {
    if (options.isDone(x, residual)) break;
    const stages = Math.ceil(Math.sqrt(span / STABLE_SHARE + 0.25) - 0.5);
    const stride = (2 * span) / (flow.fastestRate * stages * (stages + 1));
    earlier.set(x);
    combine([stage], [x, slope], [1, -stride]);
    let nextResidual = flow.slope(stage, nextSlope);
    for (let j = 2; j <= stages; j++) {
      const gain = (2 * j - 1) / j;
      combine([earlier], [stage, earlier, nextSlope], [gain, 1 - gain, -gain * stride]);
      [stage, earlier] = [earlier, stage];
      nextResidual = flow.slope(stage, nextSlope);
    }
    evaluations += stages;
    combine([earlier], [nextSlope, slope], [1, -1]);
    const turn = Math.sqrt(dot(earlier, earlier) / dot(slope, slope));
    span *= Number.isNaN(turn) ? 0.25 : Math.max(0.25, Math.min(2, TURN / turn));
    span = Math.min(span, STABLE_SHARE * MOST_STAGES ** 2);
    if (!(turn <= 2 * TURN)) continue;
    x.set(stage);
    [slope, nextSlope, residual] = [nextSlope, slope, nextResidual];
    steps++;
  }
  return { steps, evaluations };
}
