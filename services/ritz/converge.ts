// Training that goes on until the energy stops falling. It works in the reduced variable.
import { differenceNorms } from '../field/statistics.ts';
import { energyFromReduced, reduce } from '../functional/reduced.ts';
import { volumeOf } from '../functional/volume.ts';
import type { Network } from '../model/network.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { TrainingSettings } from '../model/settings.ts';
import { combine, dot } from '../native/vectors.ts';
import { Adam } from '../optimize/adam.ts';
import { type Constraint, type Engine, type LossTerms, massLoss } from './engines/engine.ts';
import { type Loss, lossFor } from './losses.ts';
import { sobolPoints } from './points.ts';

/**
 * Each stage has a lower rate and more points than the last. Adam's jitter acts as a temperature: the first stages let a
 * random field find a pattern, but would shake a shallow one apart, so a fitted start skips them.
 */
export const STAGES = { count: 6, firstForFitted: 3, rateFactor: 0.4 };
/** A stage ends when this many rounds in a row have not lowered the energy by this share. */
const PATIENCE = 2;
const LEAST_FALL = 1e-4;
const MULTIPLIER = { steps: 20, gain: 0.25 };
const WARM_UP_STEPS = 100;
/** A gradient is cut to this many times the usual size, since one wild step can wreck a sharp interface. */
const CLIP = 2;

/** A network in training. It may be narrowed to fewer axes between stages. */
export class Converger {
  readonly history: HistoryPoint[] = [];
  private readonly constraint: Constraint;
  private readonly adam: Adam;
  private steps = 0;
  private usualNorm?: number;

  constructor(
    private readonly engine: Engine,
    /** The run's own, whose units the history is in. */
    private readonly whole: Problem,
    private readonly settings: TrainingSettings,
    private readonly seed: number,
    weightCount: number,
  ) {
    this.constraint = {
      mass: reduce(whole).mass,
      multiplier: settings.multiplier,
      penalty: settings.penalty,
      boundaryWeight: 0,
    };
    this.adam = new Adam(weightCount);
  }

  /**
   * Trains in rounds until the energy holds still, or for `mostRounds`. It leaves the mean of the last weights, which is
   * free of most of the jitter.
   */
  async runStage(
    problem: Problem,
    { architecture, weights }: Network,
    stage: number,
    mostRounds: number = Number.POSITIVE_INFINITY,
  ): Promise<'settled' | 'step-limit' | 'diverged'> {
    const { settings } = this;
    const evaluator = this.engine.evaluator(architecture);
    // On a line, Sobol points are evenly spaced, and a quarter as many do.
    const points = Math.ceil(settings.points * 2 ** (Math.ceil(stage / 2) - (problem.domain.dim === 1 ? 2 : 0)));
    const sampling = { ...settings, points };
    const loss = lossFor(evaluator, architecture, problem, sampling, new Random(this.seed, `stage ${stage}`));
    const probes = sobolPoints(problem.domain.dim, 128, new Random(this.seed, 'probes'));
    for (let [lowest, idle, rounds] = [Number.POSITIVE_INFINITY, 0, 1]; ; rounds++) {
      if (this.history.length >= settings.outerSteps) return 'step-limit';
      const before = await evaluator.values(weights, probes);
      const { terms, averaged } = await this.runRound(
        loss,
        weights,
        settings.learningRate * STAGES.rateFactor ** stage,
      );
      const moved = differenceNorms(before, await evaluator.values(weights, probes)).l2;
      if (!Number.isFinite(terms.energy + moved)) return 'diverged';
      this.record(terms, moved);
      idle = terms.energy < (1 - LEAST_FALL) * lowest ? 0 : idle + 1;
      lowest = Math.min(lowest, terms.energy);
      if (idle < PATIENCE && rounds < mostRounds) continue;
      weights.set(averaged);
      return 'settled';
    }
  }

  /** Its terms are means, with the energy as it would be at the exact mass. */
  private async runRound(
    loss: Loss,
    weights: Float64Array,
    rate: number,
  ): Promise<{ terms: LossTerms; averaged: Float64Array }> {
    const { constraint } = this;
    const { innerSteps } = this.settings;
    const [gradient, averaged] = [0, 1].map(() => new Float64Array(weights.length));
    const terms = { energy: 0, mean: 0, boundary: 0 };
    const averagedSteps = Math.ceil(innerSteps / 2);
    for (let [step, massError] = [1, 0]; step <= innerSteps; step++) {
      const { energy, means } = await loss.lossGradient(weights, loss.nextBatch(), [constraint], gradient);
      const [mean] = means;
      this.clip(gradient);
      this.adam.step(weights, gradient, rate * Math.min(1, ++this.steps / WARM_UP_STEPS));
      if (step > innerSteps - averagedSteps) combine([averaged], [averaged, weights], [1, 1 / averagedSteps]);
      terms.energy += (energy + constraint.multiplier * (mean - constraint.mass)) / innerSteps;
      terms.mean += mean / innerSteps;
      massError += (mean - constraint.mass) / MULTIPLIER.steps;
      if (step % MULTIPLIER.steps !== 0 && step < innerSteps) continue;
      constraint.multiplier += MULTIPLIER.gain * constraint.penalty * massError;
      massError = 0;
    }
    return { terms, averaged };
  }

  private clip(gradient: Float64Array): void {
    const norm = Math.sqrt(dot(gradient, gradient));
    const usual = this.usualNorm || norm;
    if (norm > CLIP * usual) combine([gradient], [gradient], [(CLIP * usual) / norm]);
    this.usualNorm = usual + (Math.min(norm, CLIP * usual) - usual) / 50;
  }

  private record(terms: LossTerms, moved: number): void {
    const { whole, constraint } = this;
    const { unit, half } = reduce(whole);
    this.history.push({
      step: this.steps,
      optimizer: 'adam',
      energy: energyFromReduced(whole, volumeOf(whole) * terms.energy),
      massLoss: unit * massLoss(terms, constraint),
      massError: half * (terms.mean - constraint.mass),
      boundaryLoss: 0,
      error: half * Math.sqrt(volumeOf(whole)) * moved,
    });
  }
}
