import type { Network } from '../model/network.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { TrainingSettings } from '../model/settings.ts';
import { Adam } from '../optimize/adam.ts';
import { minimize } from '../optimize/lbfgs.ts';
import type { Constraint, Engine, Evaluator } from './engines/engine.ts';
import { History, lossesOf } from './history.ts';
import { type Constraints, constraintsOf, lagrangian, type Terms, violationsOf } from './lagrangian.ts';
import { type Loss, lossFor } from './losses.ts';
import * as rules from './training-rules.ts';

export interface TrainingResult {
  history: HistoryPoint[];
  /** Why the network is of no use, if it is not. */
  divergence?: string;
}

/** The paper's Algorithm 1. It changes the network's weights in place, and works in the reduced variable. */
export class Trainer {
  private readonly evaluator: Evaluator;
  private readonly weights: Float64Array;
  private readonly gradient: Float64Array;
  private readonly constraints: Constraints;
  private readonly adam: Adam;
  private readonly loss: Loss;
  private readonly history: History;
  private readonly adamSteps: number;
  private terms: Terms = { energy: 0, means: [], boundary: 0 };

  constructor(
    private readonly engine: Engine,
    private readonly network: Network,
    private readonly problem: Problem,
    private readonly settings: TrainingSettings,
    private readonly seed: number,
    /** Without a history, a small network trains a fifth sooner, and to the same weights. */
    private readonly hasHistory: boolean = true,
  ) {
    this.evaluator = engine.evaluator(network.architecture);
    this.weights = network.weights;
    this.gradient = new Float64Array(this.weights.length);
    this.constraints = constraintsOf(problem, settings);
    this.adam = new Adam(this.weights.length);
    this.adamSteps = settings.outerSteps * settings.innerSteps;
    this.loss = this.lossOn(settings.points, 'adam points');
    this.history = new History(this.evaluator, problem, seed);
  }

  /** Samples, differentiates and updates once. */
  async adamStep(learningRate: number): Promise<void> {
    this.terms = await this.loss.lossGradient(this.weights, this.loss.nextBatch(), this.constraints, this.gradient);
    this.adam.step(this.weights, this.gradient, learningRate);
  }

  /** `onProgress` hears the share of the steps done, after each one. */
  async train(onProgress?: (share: number) => void): Promise<TrainingResult> {
    const { lbfgsSteps } = this.settings;
    const onStep = (step: number): void => onProgress?.(step / (this.adamSteps + lbfgsSteps));
    try {
      const divergence = await this.runAdam(onStep);
      if (!divergence && lbfgsSteps > 0) await this.runLbfgs(onStep);
      return { history: await this.history.read(), divergence };
    } finally {
      await this.history.release();
    }
  }

  private async runAdam(onStep: (step: number) => void): Promise<string | undefined> {
    const { settings, constraints, adamSteps } = this;
    const diverged = (step: number): string => rules.divergenceAt(step, this.terms.energy);
    const averaged = rules.averagedSteps(settings);
    let firstDensity: number | undefined;
    for (let outer = 0, step = 1; outer < settings.outerSteps; outer++) {
      let massErrors = constraints.map(() => 0);
      for (let inner = 0; inner < settings.innerSteps; inner++, step++) {
        const before = this.hasHistory && rules.isAdamRecorded(settings, step) ? this.weights.slice() : undefined;
        await this.adamStep(rules.learningRateAt(settings, step));
        if (!Number.isFinite(lagrangian(this.terms, constraints))) return diverged(step);
        firstDensity ??= this.terms.energy;
        if (inner >= settings.innerSteps - averaged)
          massErrors = violationsOf(this.terms, constraints).map((each, field) => massErrors[field] + each / averaged);
        if (before) await this.record(step, 'adam', before);
        onStep(step);
      }
      for (const [field, constraint] of this.held()) {
        if (outer >= settings.multiplierDelay) constraint.multiplier += constraint.penalty * massErrors[field];
        constraint.penalty = rules.grownPenalty(settings, constraint.penalty);
      }
    }
    return rules.hasBlownUp(this.problem, this.terms.energy, firstDensity) ? diverged(adamSteps) : undefined;
  }

  /** A line search needs one fixed objective, so this stage keeps one batch, a larger one. */
  private async runLbfgs(onStep: (step: number) => void): Promise<void> {
    const { settings, constraints } = this;
    const fixed = this.lossOn(rules.lbfgsPointsOf(settings), 'lbfgs points');
    const batch = fixed.nextBatch();
    for (const [, constraint] of this.held()) constraint.penalty = settings.lbfgsPenalty ?? constraint.penalty;
    const before = this.weights.slice();
    const evaluate = async (weights: Float64Array, gradient: Float64Array): Promise<number> => {
      this.terms = await fixed.lossGradient(weights, batch, constraints, gradient);
      return lagrangian(this.terms, constraints);
    };
    await minimize({ evaluate, precision: 10 * this.engine.precision }, this.weights, {
      ...rules.lbfgsLimits(settings),
      afterStep: async (step: number): Promise<void> => {
        if (this.hasHistory && rules.isLbfgsRecorded(settings, step))
          await this.record(this.adamSteps + step, 'lbfgs', before);
        before.set(this.weights);
        onStep(this.adamSteps + step);
      },
    });
  }

  private held(): [field: number, Constraint][] {
    return this.constraints.flatMap((constraint, field) => (constraint ? [[field, constraint]] : []));
  }

  private lossOn(points: number, purpose: string): Loss {
    const sampling = { ...this.settings, points };
    return lossFor(this.evaluator, this.network.architecture, this.problem, sampling, new Random(this.seed, purpose));
  }

  private async record(step: number, optimizer: HistoryPoint['optimizer'], before: Float64Array): Promise<void> {
    const point = { step, optimizer, ...lossesOf(this.problem, this.terms, this.constraints) };
    await this.history.record(point, before, this.weights);
  }
}
