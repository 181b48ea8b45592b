// What the settings mean, for a network that trains alone and for one in a population.
import { reduce } from '../functional/reduced.ts';
import type { Problem } from '../model/problem.ts';
import type { TrainingSettings } from '../model/settings.ts';
import type { LbfgsOptions } from '../optimize/lbfgs.ts';

/** About this many records are kept of each optimizer. */
const HISTORY_RECORDS = 50;
/** The uniform state's density is at most 1/4; a network that ends this far above it has blown up. */
const DIVERGED_DENSITY = 1e3;
/** The multiplier follows the mass error over this last share of an inner loop. */
const AVERAGED_SHARE = 0.25;

export function adamStepsOf({ outerSteps, innerSteps }: TrainingSettings): number {
  return outerSteps * innerSteps;
}

export function learningRateAt(settings: TrainingSettings, step: number): number {
  const { learningRate, decayShare } = settings;
  const left = (adamStepsOf(settings) + 1 - step) / (decayShare * adamStepsOf(settings));
  return left >= 1 ? learningRate : (learningRate * (1 - Math.cos(Math.PI * left))) / 2;
}

/** One batch's mean is too noisy to steer the multiplier by, unless every batch is the same. */
export function averagedSteps({ sampling, innerSteps }: TrainingSettings): number {
  return sampling === 'grid' ? 1 : Math.ceil(AVERAGED_SHARE * innerSteps);
}

export function grownPenalty(settings: TrainingSettings, penalty: number): number {
  return Math.min(settings.penaltyGrowth * penalty, Math.max(settings.penalty, settings.maxPenalty));
}

export function lbfgsPointsOf({ sampling, points, lbfgsPoints }: TrainingSettings): number {
  return lbfgsPoints ?? (sampling === 'sobol' ? 4 * points : points);
}

export function lbfgsLimits({ lbfgsSteps }: TrainingSettings): LbfgsOptions {
  return { memory: 30, maxSteps: lbfgsSteps, tolerance: 0 };
}

export function isAdamRecorded(settings: TrainingSettings, step: number): boolean {
  const steps = adamStepsOf(settings);
  return step === 1 || step % Math.ceil(steps / HISTORY_RECORDS) === 0 || step === steps;
}

export function isLbfgsRecorded({ lbfgsSteps }: TrainingSettings, step: number): boolean {
  return step === 1 || step % Math.ceil(lbfgsSteps / HISTORY_RECORDS) === 0;
}

/** Whether Adam's last energy density, though finite, is of no use. */
export function hasBlownUp(problem: Problem, density: number, firstDensity: number = 0): boolean {
  // A formula may be of any order, so only its own first step says what a network's harmonics cost.
  if (reduce(problem).general) return density > DIVERGED_DENSITY * Math.max(1, firstDensity);
  // Near a critical point the symbol is so stiff that any network's harmonics cost more than that.
  const { symbol, wave = 0 } = reduce(problem);
  return density > DIVERGED_DENSITY * Math.max(1, symbol(4 * wave ** 2));
}

export function divergenceAt(step: number, density: number): string {
  return (
    `training diverged: the energy density was ${density.toPrecision(3)} at step ${step}. ` +
    'Lower training.learningRate, network.gain or the amplitude of the features.'
  );
}
