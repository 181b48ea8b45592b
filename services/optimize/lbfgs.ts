import { largestSize } from '../field/statistics.ts';
import { borrow, combine, dot, dots, giveBack, type Vector } from '../native/vectors.ts';
import { type LinePoint, searchLine } from './line-search.ts';
import { type Converging, type Measured, squaredSize } from './residual.ts';

export interface Objective extends Measured {
  /** Returns the value at x and writes its gradient. */
  evaluate(x: Vector, gradient: Vector): number | Promise<number>;
  /** Multiplies `vector` by an estimate of the inverse Hessian at the x last evaluated. */
  precondition?(vector: Vector): void;
  /** Relative error of the values. */
  precision: number;
  /** The size of the terms that may cancel in a value, whose error it then has too. */
  magnitude?: number;
}

export interface LbfgsOptions extends Converging {
  memory: number;
  /** The preconditioner's steps are made this much longer. */
  stride?: number;
  maxSteps: number;
  /** The most that one step may change any unknown. */
  reach?: number;
  afterStep?(step: number, value: number): Promise<void> | void;
  /** Asked before each step. */
  hasStrayed?(value: number): boolean;
}

export interface LbfgsResult {
  outcome: 'converged' | 'step-limit' | 'stalled' | 'strayed' | 'not-finite';
  value: number;
  residual: number;
  steps: number;
  evaluations: number;
}

/** The latest steps s and gradient changes y, oldest first. Each use reads them in a few fused passes. */
class CurvatureMemory {
  private steps: Vector[] = [];
  private changes: Vector[] = [];
  /** overlaps[j][i] = sᵢ·yⱼ, for i ≤ j. */
  private overlaps: number[][] = [];
  private scale = 1;

  constructor(private readonly capacity: number) {}

  get isEmpty(): boolean {
    return this.steps.length === 0;
  }

  clear(): void {
    giveBack([...this.steps, ...this.changes]);
    this.steps = [];
    this.changes = [];
    this.overlaps = [];
  }

  /** Takes over both vectors, and returns two that are free. */
  remember(step: Vector, change: Vector): [Vector, Vector] {
    const overlaps = dots([...this.steps, step, change], [change]);
    const [curvature, changeSquared] = overlaps.slice(-2);
    if (!(curvature > 0)) return [step, change];
    this.scale = curvature / changeSquared;
    this.steps.push(step);
    this.changes.push(change);
    this.overlaps.push(overlaps.slice(0, -1));
    if (this.steps.length <= this.capacity) return [borrow(step.length), borrow(step.length)];
    const freed: [Vector, Vector] = [this.steps[0], this.changes[0]];
    this.steps = this.steps.slice(1);
    this.changes = this.changes.slice(1);
    this.overlaps = this.overlaps.slice(1).map((row) => row.slice(1));
    return freed;
  }

  /** The two-loop recursion, on inner products. */
  writeDirection(
    gradient: Vector,
    direction: Vector,
    precondition?: (vector: Vector) => void,
    stride: number = 1,
  ): void {
    const { steps, changes, overlaps } = this;
    const removed = dots(steps, [gradient]);
    for (let i = steps.length - 1; i >= 0; i--) {
      for (let j = i + 1; j < steps.length; j++) removed[i] -= removed[j] * overlaps[j][i];
      removed[i] /= overlaps[i][i];
    }
    combine([direction], [gradient, ...changes], [-1, ...removed]);
    precondition?.(direction);
    const scale = precondition ? stride : this.scale;
    const added = dots(changes, [direction]).map((overlap) => scale * overlap);
    for (let j = 0; j < steps.length; j++) {
      for (let i = 0; i < j; i++) added[j] += added[i] * overlaps[j][i];
      added[j] = -removed[j] - added[j] / overlaps[j][j];
    }
    combine([direction], [direction, ...steps], [scale, ...added]);
  }
}

/** Moves x downhill in place, and says why it stopped. */
export async function minimize(objective: Objective, x: Vector, options: LbfgsOptions): Promise<LbfgsResult> {
  const memory = new CurvatureMemory(options.memory);
  const precondition = objective.precondition?.bind(objective);
  let gradient = borrow(x.length);
  let nextGradient = borrow(x.length);
  let direction = borrow(x.length);
  let value = await objective.evaluate(x, gradient);
  let evaluations = 1;
  let steps = 0;

  for (;;) {
    const norm = Math.sqrt(squaredSize(objective, gradient));
    const residual = norm / Math.sqrt(x.length);
    const stop = (outcome: LbfgsResult['outcome']): LbfgsResult => {
      memory.clear();
      giveBack([gradient, nextGradient, direction]);
      const isDone = residual <= options.tolerance && outcome !== 'not-finite';
      return { outcome: isDone ? 'converged' : outcome, value, residual, steps, evaluations };
    };
    if (!Number.isFinite(value + residual)) return stop('not-finite');
    if (residual <= options.tolerance && !options.wantsMore?.(x, residual)) return stop('converged');
    if (steps >= options.maxSteps) return stop('step-limit');
    if (options.hasStrayed?.(value)) return stop('strayed');

    memory.writeDirection(gradient, direction, precondition, options.stride);
    const start = { step: 0, value, slope: dot(gradient, direction) };
    const firstStep = memory.isEmpty && !precondition ? Math.min(1, 0.1 / norm) : 1;
    let moved = 0;
    const moveTo = (step: number): void => {
      combine([x], [x, direction], [1, step - moved]);
      moved = step;
    };
    const probe = async (step: number): Promise<LinePoint> => {
      moveTo(step);
      evaluations++;
      return { step, value: await objective.evaluate(x, nextGradient), slope: dot(nextGradient, direction) };
    };
    const roundoff = objective.precision * (Math.abs(value) + (objective.magnitude ?? 0));
    const longest = options.reach && options.reach / largestSize(direction);
    const reached = start.slope < 0 ? await searchLine(start, firstStep, roundoff, probe, longest) : undefined;
    if (!reached) {
      await probe(0);
      if (memory.isEmpty) return stop('stalled');
      memory.clear();
      continue;
    }

    if (reached.step !== 1) combine([direction], [direction], [reached.step]);
    combine([gradient], [nextGradient, gradient], [1, -1]);
    const change = gradient;
    gradient = nextGradient;
    [direction, nextGradient] = memory.remember(direction, change);
    value = reached.value;
    steps++;
    await options.afterStep?.(steps, value);
  }
}
