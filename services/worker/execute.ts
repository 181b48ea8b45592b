import { resample } from '../field/series.ts';
import { differenceNorms, meanOf } from '../field/statistics.ts';
import { gridFor } from '../functional/grid.ts';
import { fromReduced, reduce, toReduced, unitsOf } from '../functional/reduced.ts';
import { atMass } from '../functional/registry.ts';
import { sectionOf } from '../landscape/crystal/boxes.ts';
import { crystallize } from '../landscape/crystal/crystallize.ts';
import { crystalIn } from '../landscape/crystal/describe.ts';
import { certifyCrystal, descendCrystal } from '../landscape/crystal/judge.ts';
import { OF_FILES } from '../landscape/crystal/operations.ts';
import { startingProblem } from '../landscape/crystal/starting-box.ts';
import { descend } from '../landscape/descent/descend.ts';
import { limitsOf } from '../landscape/descent/limits.ts';
import { randomStart } from '../landscape/descent/random-start.ts';
import { isAllBut, type Refinement, stationaryNear } from '../landscape/descent/refine.ts';
import { relax } from '../landscape/descent/relax.ts';
import { gridEnergy } from '../landscape/energy/energy.ts';
import { isNearlyUniform, uniformField } from '../landscape/energy/uniform.ts';
import { certify } from '../landscape/stability/certify.ts';
import type { Job, JobOutcome, JobResult } from '../model/jobs.ts';
import { type Field, fixedIn, volumeOf } from '../model/problem.ts';
import { isGridless } from '../model/section.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { networkFromReduced } from '../ritz/network.ts';
import { conclude, type Work } from './conclude.ts';
import { performSearch } from './search.ts';
import { type OnProgress, type Trained, trainNetwork } from './train-network.ts';

/** A network this flat has found the uniform state. Refining its ripples would slide past that saddle. */
const FLAT_NETWORK_SPREAD = 0.05;

async function refineTrained(job: Job, trained: Trained): Promise<Work> {
  const { training } = trained;
  if ('divergence' in trained)
    return { outcome: { kind: 'failed', reason: trained.divergence }, training, refineSteps: 0 };

  const problem = startingProblem(job.problem, job.settings, job.seed);
  const { network, field, seamJump } = trained;
  const { energy } = gridEnergy(problem, field.shape).report(field.values);
  const start = isNearlyUniform(field, FLAT_NETWORK_SPREAD) ? uniformField(problem, field.shape) : field;
  const refined = await (job.problem.cell
    ? crystallize(job.problem, start, 'rough', limitsOf(job))
    : relax(problem, start, limitsOf(job)));
  if (refined.outcome !== 'not-finite') {
    // A crystal has left the network's box, so it is compared as it was when it did.
    const { l2, max } = differenceNorms(field.values, (refined.inFirstBox ?? refined.field).values);
    const { half, mass } = reduce(problem);
    const massError = half * (meanOf(field.values) - mass);
    training.network = networkFromReduced(problem, network);
    training.report = {
      energy: job.problem.cell ? energy / volumeOf(problem) : energy,
      ...{ massError, seamJump: half * seamJump, distance: half * l2, maxDistance: half * max },
    };
  }
  return { ...conclude(job, refined), training };
}

/** `given` is in the user's variable, on its own grid. It is judged in its own box, before any cell relaxes. */
async function refineImported(job: Job, given: Field): Promise<Work> {
  const problem = fixedIn(job.problem, job.problem.cell ? given.lengths : job.problem.lengths);
  const start = resample(toReduced(problem, given), gridFor(problem, job.settings));
  const limits = limitsOf(job);
  const refined = stationaryNear(problem, start, limits.tolerance) ?? (await relax(problem, start, limits));
  // At its own mean, which --mass may have overruled.
  const judged = atMass(problem, meanOf(given.values));
  const { energy, residual } = gridEnergy(judged, given.shape).report(toReduced(judged, given).values);
  const distance = unitsOf(problem).field * differenceNorms(start.values, refined.field.values).l2;
  const wasSteady = refined.residual <= limits.tolerance && isAllBut(start.values, refined.field.values);
  const own = crystalIn(toReduced(problem, given), OF_FILES);
  // Without a length of its own, a droplet repeats only because its box does.
  const crystal = reduce(problem).wave || (own?.phase && own.spaceGroup) ? own : undefined;
  const input = {
    energy: job.problem.cell ? energy / volumeOf(problem) : energy,
    residual,
    distance,
    wasSteady,
    ...(crystal && { crystal }),
  };
  const final = job.problem.cell ? await crystallize(job.problem, refined.field, 'steady', limits) : refined;
  return { ...conclude(job, final), ...(Number.isFinite(energy + residual + distance) && { input }) };
}

async function refineRandom(job: Job): Promise<Refinement> {
  const problem = startingProblem(job.problem, job.settings, job.seed);
  const start = randomStart(problem, gridFor(problem, job.settings), job.seed);
  return job.problem.cell
    ? crystallize(job.problem, start, 'rough', limitsOf(job))
    : relax(problem, start, limitsOf(job));
}

function refineContinued(job: Job, start: Field): Promise<Refinement> {
  const { problem, settings } = job;
  if (problem.cell) return crystallize(problem, sectionOf(start), 'near', limitsOf(job));
  return relax(problem, resample(start, gridFor(problem, settings)), limitsOf(job));
}

/** Fields come and go in the user's variable, and are worked on in the reduced one. */
async function work(job: Job, onProgress?: OnProgress): Promise<Work> {
  const { task, problem, settings, seed } = job;
  if (isGridless(problem, settings)) return (await import('./gridless/work.ts')).workWithoutGrid(job, onProgress);
  switch (task.kind) {
    case 'start':
      if (settings.method === 'grid') return conclude(job, await refineRandom(job));
      return refineTrained(job, await trainNetwork(await openEngine(settings.engine), job, onProgress));
    case 'relax':
      if (task.staysIfStationary) return refineImported(job, task.field);
      return conclude(job, await refineContinued(job, toReduced(problem, task.field)));
    case 'search':
      return performSearch(job, task);
    case 'descend': {
      const options = { ...limitsOf(job), seed, descents: task.descents };
      return conclude(
        job,
        await (problem.cell ? descendCrystal : descend)(problem, toReduced(problem, task.field), options),
      );
    }
    case 'certify': {
      const field = toReduced(problem, task.field);
      const certified = problem.cell
        ? certifyCrystal(problem, field)
        : await certify(problem, field, settings.refine.grid !== undefined);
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
