import { resample } from '../field/series.ts';
import { differenceNorms, meanOf } from '../field/statistics.ts';
import { gridFor } from '../functional/grid.ts';
import { defaultTolerance, energyFromReduced, fromReduced, reduce, toReduced, unitsOf } from '../functional/reduced.ts';
import { atMass } from '../functional/registry.ts';
import { descend } from '../landscape/descent/descend.ts';
import { randomStart } from '../landscape/descent/random-start.ts';
import { isAllBut, type Refinement, stationaryNear } from '../landscape/descent/refine.ts';
import { relax } from '../landscape/descent/relax.ts';
import { gridEnergy } from '../landscape/energy/energy.ts';
import { isNearlyUniform, uniformField } from '../landscape/energy/uniform.ts';
import { glance, summarize } from '../landscape/shape/summary.ts';
import { certify } from '../landscape/stability/certify.ts';
import type { Job, JobOutcome, JobResult } from '../model/jobs.ts';
import type { Field } from '../model/problem.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { networkFromReduced } from '../ritz/network.ts';
import { type OnProgress, type Trained, trainNetwork } from './train-network.ts';

/** A network this flat has found the uniform state. Refining its ripples would slide past that saddle. */
const FLAT_NETWORK_SPREAD = 0.05;

type Work = Omit<JobResult, 'key' | 'seconds'>;

function limitsOf({ problem, settings }: Job): { tolerance: number; maxSteps: number } {
  return { tolerance: settings.refine.tolerance ?? defaultTolerance(problem), maxSteps: settings.refine.maxSteps };
}

function conclude(job: Job, refined: Refinement): Work {
  const { problem } = job;
  const { field, steps } = refined;
  const energy = energyFromReduced(problem, refined.energy);
  const residual = unitsOf(problem).potential * refined.residual;
  const { tolerance } = limitsOf(job);
  let outcome: JobOutcome;
  if (refined.outcome === 'not-finite') {
    outcome = { kind: 'failed', reason: 'refinement diverged: the energy is not finite. Lower network.gain.' };
  } else if (refined.residual <= tolerance) {
    const summary = summarize(problem, field, { energy, residual }, glance(field));
    outcome = { kind: 'landed', landing: { field: fromReduced(problem, field), summary } };
  } else {
    const remedy = refined.outcome === 'stalled' ? 'Raise refine.tolerance.' : 'Raise refine.maxSteps.';
    const reason = `the residual was ${refined.residual.toExponential(1)} after ${steps} steps, above ${tolerance.toExponential(1)}. ${remedy}`;
    outcome = { kind: 'unconverged', reason, energy, residual };
  }
  return { outcome, refineSteps: steps };
}

async function refineTrained(job: Job, trained: Trained): Promise<Work> {
  const { problem } = job;
  const { training } = trained;
  if ('divergence' in trained)
    return { outcome: { kind: 'failed', reason: trained.divergence }, training, refineSteps: 0 };

  const { network, field, seamJump } = trained;
  const { energy } = gridEnergy(problem, field.shape).report(field.values);
  const start = isNearlyUniform(field, FLAT_NETWORK_SPREAD) ? uniformField(problem, field.shape) : field;
  const refined = await relax(problem, start, limitsOf(job));
  if (refined.outcome !== 'not-finite') {
    const { l2, max } = differenceNorms(field.values, refined.field.values);
    const { half, mass } = reduce(problem);
    const massError = half * (meanOf(field.values) - mass);
    training.network = networkFromReduced(problem, network);
    training.report = { energy, massError, seamJump: half * seamJump, distance: half * l2, maxDistance: half * max };
  }
  return { ...conclude(job, refined), training };
}

/** `given` is in the user's variable on its own grid, and `start` is reduced and on the job's. */
async function refineImported(job: Job, given: Field, start: Field): Promise<Work> {
  const { problem } = job;
  const limits = limitsOf(job);
  const refined = stationaryNear(problem, start, limits.tolerance) ?? (await relax(problem, start, limits));
  // At its own mean, which --mass may have overruled.
  const judged = atMass(problem, meanOf(given.values));
  const { energy, residual } = gridEnergy(judged, given.shape).report(toReduced(judged, given).values);
  const distance = unitsOf(problem).field * differenceNorms(start.values, refined.field.values).l2;
  const wasSteady = refined.residual <= limits.tolerance && isAllBut(start.values, refined.field.values);
  const isMeasured = Number.isFinite(energy + residual + distance);
  return { ...conclude(job, refined), ...(isMeasured && { input: { energy, residual, distance, wasSteady } }) };
}

/** Fields come and go in the user's variable, and are worked on in the reduced one. */
async function work(job: Job, onProgress?: OnProgress): Promise<Work> {
  const { task, problem, seed } = job;
  switch (task.kind) {
    case 'start':
      if (job.settings.method === 'grid')
        return conclude(
          job,
          await relax(problem, randomStart(problem, gridFor(problem, job.settings), seed), limitsOf(job)),
        );
      return refineTrained(job, await trainNetwork(await openEngine(job.settings.engine), job, onProgress));
    case 'relax': {
      const start = resample(toReduced(problem, task.field), gridFor(problem, job.settings));
      return task.staysIfStationary
        ? refineImported(job, task.field, start)
        : conclude(job, await relax(problem, start, limitsOf(job)));
    }
    case 'descend':
      return conclude(
        job,
        await descend(problem, toReduced(problem, task.field), { ...limitsOf(job), seed, descents: task.descents }),
      );
    case 'certify': {
      const certified = await certify(problem, toReduced(problem, task.field), job.settings.refine.grid !== undefined);
      const outcome: JobOutcome =
        'failure' in certified
          ? { kind: 'unconverged', reason: certified.failure }
          : { kind: 'landed', landing: { ...certified.landing, field: fromReduced(problem, certified.landing.field) } };
      return { outcome, refineSteps: 0 };
    }
  }
}

async function timed(job: Job, perform: () => Promise<Work>, earlierSeconds: number = 0): Promise<JobResult> {
  const started = performance.now();
  return { ...(await perform()), key: job.key, seconds: earlierSeconds + (performance.now() - started) / 1000 };
}

/** Does a whole job on this thread. A pure function of the job, but for `seconds`. */
export function executeJob(job: Job, onProgress?: OnProgress): Promise<JobResult> {
  return timed(job, () => work(job, onProgress));
}

/** Does the rest of a job whose network a GPU has trained. */
export function finishJob(job: Job, trained: Trained): Promise<JobResult> {
  return timed(job, () => refineTrained(job, trained), trained.seconds);
}
