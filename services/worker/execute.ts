import { differenceNorms, meanOf } from '../field/statistics.ts';
import { certify } from '../landscape/certify.ts';
import { descend } from '../landscape/descend.ts';
import { gridEnergy } from '../landscape/energy.ts';
import { type Refinement, refine } from '../landscape/refine.ts';
import { summarize } from '../landscape/summary.ts';
import { isNearlyUniform, uniformField } from '../landscape/uniform.ts';
import { gridFor } from '../model/campaign.ts';
import type { Job, JobOutcome, JobResult, Training } from '../model/jobs.ts';
import { defaultTolerance } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import { describeFeatures } from '../model/settings.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { initialNetwork } from '../ritz/network.ts';
import { sampleNetwork, seamJump } from '../ritz/readout.ts';
import { Trainer } from '../ritz/train.ts';

/** A network this flat has found the uniform state. Refining its ripples would slide past that saddle. */
const FLAT_NETWORK_SPREAD = 0.05;

type Work = Omit<JobResult, 'key' | 'seconds'>;

function limitsOf({ problem, settings }: Job): { tolerance: number; maxSteps: number } {
  return { tolerance: settings.refine.tolerance ?? defaultTolerance(problem), maxSteps: settings.refine.maxSteps };
}

function conclude(job: Job, refined: Refinement): Work {
  const { field, energy, residual, steps } = refined;
  const { tolerance } = limitsOf(job);
  let outcome: JobOutcome;
  if (refined.outcome === 'not-finite') {
    outcome = { kind: 'failed', reason: 'refinement diverged: the energy is not finite. Lower network.gain.' };
  } else if (residual <= tolerance) {
    outcome = { kind: 'landed', landing: { field, summary: summarize(job.problem, field, refined) } };
  } else {
    const remedy = refined.outcome === 'stalled' ? 'Raise refine.tolerance.' : 'Raise refine.maxSteps.';
    const reason = `the residual was ${residual.toExponential(1)} after ${steps} steps, above ${tolerance.toExponential(1)}. ${remedy}`;
    outcome = { kind: 'unconverged', reason, energy, residual };
  }
  return { outcome, refineSteps: steps };
}

async function trainAndRefine(job: Job): Promise<Work> {
  const { problem, settings, seed } = job;
  const engine = await openEngine(settings.engine);
  const features = new Random(seed, 'features').weighted(settings.features);
  const network = initialNetwork(problem, features, settings.network, seed);
  const { history, divergence } = await new Trainer(engine, network, problem, settings.training, seed).train();
  const training: Training = { features: describeFeatures(features), engine: engine.name, history };
  if (divergence) return { outcome: { kind: 'failed', reason: divergence }, training, refineSteps: 0 };

  const trained = await sampleNetwork(engine, network, gridFor(problem, settings));
  const { energy } = gridEnergy(problem, trained.shape).report(trained.values);
  const start = isNearlyUniform(trained, FLAT_NETWORK_SPREAD) ? uniformField(problem, trained.shape) : trained;
  const refined = await refine(problem, start, limitsOf(job));
  if (refined.outcome !== 'not-finite') {
    const { l2, max } = differenceNorms(trained.values, refined.field.values);
    const massError = meanOf(trained.values) - problem.mass;
    training.network = network;
    training.report = { energy, massError, seamJump: await seamJump(engine, network), distance: l2, maxDistance: max };
  }
  return { ...conclude(job, refined), training };
}

async function work(job: Job): Promise<Work> {
  const { task, problem, seed } = job;
  switch (task.kind) {
    case 'start':
      return trainAndRefine(job);
    case 'descend':
      return conclude(job, await descend(problem, task.field, { ...limitsOf(job), seed, descents: task.descents }));
    case 'certify': {
      const certified = await certify(problem, task.field);
      const outcome: JobOutcome =
        'failure' in certified ? { kind: 'unconverged', reason: certified.failure } : { kind: 'landed', ...certified };
      return { outcome, refineSteps: 0 };
    }
  }
}

/** A pure function of the job, but for `seconds`. */
export async function executeJob(job: Job): Promise<JobResult> {
  const started = performance.now();
  return { ...(await work(job)), key: job.key, seconds: (performance.now() - started) / 1000 };
}
