// What a fixed box and a relaxed cell share: a start trains briefly, and a grid does the rest.

import { isNearlyUniform, uniformField } from '../../energy/uniform.ts';
import { toReduced } from '../../functional/reduced.ts';
import type { Descent } from '../../landscape/descent/descend.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { randomStart } from '../../landscape/descent/random-start.ts';
import type { Refinement } from '../../landscape/descent/relax.ts';
import { withinBounds } from '../../landscape/descent/within-bounds.ts';
import type { Certification } from '../../landscape/stability/certify.ts';
import type { Job } from '../../model/jobs.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { gridFor, startingProblem } from '../../regimes/choose.ts';
import { networkFromReduced } from '../../ritz/network.ts';
import { type OnProgress, type Trained, trainNetwork } from '../train-network.ts';
import { conclude, inOwnVolume, networkReportOf, outcomeOf } from './conclude.ts';
import { type FileSteps, fromFile } from './from-file.ts';
import type { Solver, Work } from './solver.ts';

/** A network this flat has found the uniform state. Refining its ripples would slide past that saddle. */
const FLAT_NETWORK_SPREAD = 0.05;

/** What they do not. */
export interface GridSteps extends FileSteps {
  /** `box` is the fixed box that the start was made in. */
  fromRough(job: Job, box: Problem, start: ReducedField): Promise<Refinement>;
  fromNear(job: Job, start: ReducedField): Promise<Refinement>;
  descend(problem: Problem, saddle: ReducedField, options: Descent): Promise<Refinement>;
  certify(job: Job, field: ReducedField): Certification | Promise<Certification>;
}

async function fromSeed(steps: GridSteps, job: Job, onProgress?: OnProgress, given?: Trained): Promise<Work> {
  const { problem, settings, seed } = job;
  const box = startingProblem(problem, settings, seed);
  if (settings.method === 'grid') {
    const start = randomStart(box, gridFor(box, settings), seed);
    return conclude(job, await steps.fromRough(job, box, start), steps.landingOf);
  }
  const trained = given ?? (await trainNetwork(job, onProgress));
  const { training } = trained;
  if ('divergence' in trained)
    return { outcome: { kind: 'failed', reason: trained.divergence }, training, refineSteps: 0 };
  const { network, field, seamJump } = trained;
  const start = isNearlyUniform(field, FLAT_NETWORK_SPREAD)
    ? uniformField(box, field.shape, field)
    : withinBounds(box, field);
  const refined = await steps.fromRough(job, box, start);
  if (refined.outcome !== 'not-finite') {
    // A crystal has left the network's box, so it is compared as it was when it did.
    const report = networkReportOf(box, field, refined.inFirstBox ?? refined.field, seamJump);
    training.network = networkFromReduced(box, network);
    training.report = { ...report, energy: inOwnVolume(problem, box, report.energy) };
  }
  return { ...conclude(job, refined, steps.landingOf), training };
}

export function onGrid(steps: GridSteps): Omit<Solver, 'compare'> {
  return {
    start: (...given) => fromSeed(steps, ...given),
    relax: async (job, field) =>
      conclude(job, await steps.fromNear(job, toReduced(job.problem, field)), steps.landingOf),
    import: (job, field) => fromFile(steps, job, field),
    async descend(job, saddle, descents) {
      const options = { ...limitsOf(job), seed: job.seed, descents };
      return conclude(job, await steps.descend(job.problem, toReduced(job.problem, saddle), options), steps.landingOf);
    },
    certify: async (job, field) => outcomeOf(job.problem, await steps.certify(job, toReduced(job.problem, field))),
  };
}
