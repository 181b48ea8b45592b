import { reduce } from '../functional/reduced.ts';
import type { Network } from '../model/network.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { TrainingSettings } from '../model/settings.ts';
import { Adam } from '../optimize/adam.ts';
import { minimize } from '../optimize/lbfgs.ts';
import { type Constraint, type Engine, type Evaluator, type LossTerms, totalLoss } from './engines/engine.ts';
import { History, lossesOf } from './history.ts';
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
  private readonly constraint: Constraint;
  private readonly adam: Adam;
  private readonly loss: Loss;
  private readonly history: History;
  private readonly adamSteps: number;
  private terms: LossTerms = { energy: 0, mean: 0, boundary: 0 };

  constructor(
    private readonly engine: Engine,
    private readonly network: Network,
    private readonly problem: Problem,
    private readonly settings: TrainingSettings,
    private readonly seed: number,
    /** Without a history, a small network trains a fifth sooner, and to the same weights. */
    private readonly hasHistory: boolean = true,
  ) {
    const { multiplier, penalty, boundaryWeight } = settings;
    this.evaluator = engine.evaluator(network.architecture);
    this.weights = network.weights;
    this.gradient = new Float64Array(this.weights.length);
    this.constraint = { mass: reduce(problem).mass, multiplier, penalty, boundaryWeight };
    this.adam = new Adam(this.weights.length);
    this.adamSteps = settings.outerSteps * settings.innerSteps;
    this.loss = this.lossOn(settings.points, 'adam points');
    this.history = new History(this.evaluator, problem, seed);
  }

  /** Samples, differentiates and updates once. */
  async adamStep(learningRate: number): Promise<void> {
    this.terms = await this.loss.lossGradient(this.weights, this.loss.nextBatch(), this.constraint, this.gradient);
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
    const { settings, constraint, adamSteps } = this;
    const diverged = (step: number): string => rules.divergenceAt(step, this.terms.energy);
    const averaged = rules.averagedSteps(settings);
    for (let outer = 0, step = 1; outer < settings.outerSteps; outer++) {
      let massError = 0;
      for (let inner = 0; inner < settings.innerSteps; inner++, step++) {
        const before = this.hasHistory && rules.isAdamRecorded(settings, step) ? this.weights.slice() : undefined;
        await this.adamStep(rules.learningRateAt(settings, step));
        if (!Number.isFinite(totalLoss(this.terms, constraint))) return diverged(step);
        if (inner >= settings.innerSteps - averaged) massError += (this.terms.mean - constraint.mass) / averaged;
        if (before) await this.record(step, 'adam', before);
        onStep(step);
      }
      if (outer >= settings.multiplierDelay) constraint.multiplier += constraint.penalty * massError;
      constraint.penalty = rules.grownPenalty(settings, constraint.penalty);
    }
    return rules.hasBlownUp(this.problem, this.terms.energy) ? diverged(adamSteps) : undefined;
  }

  /** A line search needs one fixed objective, so this stage keeps one batch, a larger one. */
  private async runLbfgs(onStep: (step: number) => void): Promise<void> {
    const { settings, constraint } = this;
    const fixed = this.lossOn(rules.lbfgsPointsOf(settings), 'lbfgs points');
    const batch = fixed.nextBatch();
    constraint.penalty = settings.lbfgsPenalty ?? constraint.penalty;
    const before = this.weights.slice();
    const evaluate = async (weights: Float64Array, gradient: Float64Array): Promise<number> => {
      this.terms = await fixed.lossGradient(weights, batch, constraint, gradient);
      return totalLoss(this.terms, constraint);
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

  private lossOn(points: number, purpose: string): Loss {
    const sampling = { ...this.settings, points };
    return lossFor(this.evaluator, this.network.architecture, this.problem, sampling, new Random(this.seed, purpose));
  }

  private async record(step: number, optimizer: HistoryPoint['optimizer'], before: Float64Array): Promise<void> {
    const point = { step, optimizer, ...lossesOf(this.problem, this.terms, this.constraint) };
    await this.history.record(point, before, this.weights);
  }
}
