// What a fixed box and a relaxed cell share: a start trains briefly, and a grid does the rest.

import { energyOn } from '../../energy/choose.ts';
import { isNearlyUniform, uniformField } from '../../energy/uniform.ts';
import { resample } from '../../field/series.ts';
import { differenceNorms, meanOf } from '../../field/statistics.ts';
import { reduce, toReduced, unitsOf } from '../../functional/reduced.ts';
import { atMass } from '../../functional/registry.ts';
import { crystalIn } from '../../landscape/crystal/describe.ts';
import { OF_FILES } from '../../landscape/crystal/operations.ts';
import type { Descent } from '../../landscape/descent/descend.ts';
import { relaxFromGiven } from '../../landscape/descent/from-given.ts';
import { limitsOf } from '../../landscape/descent/limits.ts';
import { randomStart } from '../../landscape/descent/random-start.ts';
import { isAllBut, type Refinement } from '../../landscape/descent/relax.ts';
import type { Certification } from '../../landscape/stability/certify.ts';
import type { Crystal } from '../../model/crystal.ts';
import { cellsIn } from '../../model/describe-crystal.ts';
import type { Job } from '../../model/jobs.ts';
import type { Landing } from '../../model/outcomes.ts';
import { type Field, type Problem, type ReducedField, volumeOf } from '../../model/problem.ts';
import { gridFor, startingProblem } from '../../regimes/choose.ts';
import { networkFromReduced } from '../../ritz/network.ts';
import { type OnProgress, type Trained, trainNetwork } from '../train-network.ts';
import { conclude, networkReportOf, outcomeOf } from './conclude.ts';
import type { Solver, Work } from './solver.ts';

/** A network this flat has found the uniform state. Refining its ripples would slide past that saddle. */
const FLAT_NETWORK_SPREAD = 0.05;

/** What they do not. */
export interface GridSteps {
  /** `box` is the fixed box that the start was made in. */
  fromRough(job: Job, box: Problem, start: ReducedField): Promise<Refinement>;
  fromNear(job: Job, start: ReducedField): Promise<Refinement>;
  /** The fixed box in which a file's field is judged, and what follows once it is at rest there. */
  boxOf(problem: Problem, given: Field): Problem;
  fromSteady(job: Job, steady: Refinement): Promise<Refinement>;
  descend(problem: Problem, saddle: ReducedField, options: Descent): Promise<Refinement>;
  certify(job: Job, field: ReducedField): Certification | Promise<Certification>;
  landingOf(problem: Problem, refined: Refinement): Landing;
}

/** From an energy in this box to the problem's own. A problem with no sides counts it for each unit of volume. */
function inOwnVolume(problem: Problem, box: Problem, energy: number): number {
  return energy / (volumeOf(box) / volumeOf(problem));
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
  const start = isNearlyUniform(field, FLAT_NETWORK_SPREAD) ? uniformField(box, field.shape) : field;
  const refined = await steps.fromRough(job, box, start);
  if (refined.outcome !== 'not-finite') {
    // A crystal has left the network's box, so it is compared as it was when it did.
    const report = networkReportOf(box, field, refined.inFirstBox ?? refined.field, seamJump);
    training.network = networkFromReduced(box, network);
    training.report = { ...report, energy: inOwnVolume(problem, box, report.energy) };
  }
  return { ...conclude(job, refined, steps.landingOf), training };
}

function isOneDroplet({ phase, cell }: Crystal, box: Problem): boolean {
  return phase === 'simple cubic' && cellsIn(box.domain.lengths, cell) <= 1;
}

/** `given` is on its own grid. */
async function fromFile(steps: GridSteps, job: Job, given: Field): Promise<Work> {
  const [box, limits] = [steps.boxOf(job.problem, given), limitsOf(job)];
  const start = resample(toReduced(box, given), gridFor(box, job.settings));
  const refined = await relaxFromGiven(box, start, limits);
  // At its own mean, which --mass may have overruled.
  const judged = atMass(box, meanOf(given.values));
  const { energy: total, residual } = energyOn(judged, toReduced(judged, given)).report();
  const energy = inOwnVolume(job.problem, box, total);
  const distance = unitsOf(box).field * differenceNorms(start.values, refined.field.values).l2;
  const wasSteady = refined.residual <= limits.tolerance && isAllBut(start.values, refined.field.values);
  const own = crystalIn(toReduced(box, given), OF_FILES);
  // Without a length of its own, a droplet repeats only because its box does.
  const isKnown = own?.phase && own.spaceGroup && !isOneDroplet(own, box);
  const crystal = reduce(box).wave || isKnown ? own : undefined;
  const input = { energy, residual, distance, wasSteady, ...(crystal && { crystal }) };
  const work = conclude(job, await steps.fromSteady(job, refined), steps.landingOf);
  return { ...work, ...(Number.isFinite(energy + residual + distance) && { input }) };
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
