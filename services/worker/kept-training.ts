// Which of a campaign's runs keep their network and history. The others are trained again if anyone asks.
import { isGpu } from '../model/choices.ts';
import type { Job, JobResult, Training } from '../model/jobs.ts';
import { product } from '../model/problem.ts';
import { regimeOf, startingProblem } from '../regimes/choose.ts';
import { latticeShape } from '../ritz/losses.ts';
import { adamStepsOf } from '../ritz/training-rules.ts';

/** A campaign's first runs keep theirs, and so does any that would take longer than this to train again. */
const KEPT = { runs: 64, seconds: 2 };
/** Steps times points times hidden weights. The native engine needs about a tenth of a second for so many. */
const BRIEF_WORK = 3e8;

function isAlwaysKept({ key, problem, settings }: Job): boolean {
  return key.runIndex < KEPT.runs || isGpu(settings.engine) || !regimeOf(problem, settings).hasSchedule;
}

/** Whether it is known beforehand that the job trains a network which will not be kept. */
export function trainsInPassing(job: Job): boolean {
  const { task, problem, settings, seed } = job;
  if (task.kind !== 'start' || settings.method === 'grid' || isAlwaysKept(job)) return false;
  const { training, network } = settings;
  const points = product(latticeShape(startingProblem(problem, settings, seed), training.points));
  const weights = problem.fields.length * 2 * network.blocks * network.width ** 2;
  return (adamStepsOf(training) + training.lbfgsSteps) * points * weights < BRIEF_WORK;
}

export function trainingToKeep(job: Job, { training, seconds }: JobResult): Training | undefined {
  if (!training?.network) return training;
  const isKept = isAlwaysKept(job) || (seconds > KEPT.seconds && !trainsInPassing(job));
  return isKept ? training : { ...training, history: [], network: undefined };
}
