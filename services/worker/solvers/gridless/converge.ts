import { reduce } from '../../../functional/reduced.ts';
import { relaxFromRough } from '../../../landscape/descent/from-rough.ts';
import { limitsOf } from '../../../landscape/descent/limits.ts';
import { type Narrowed, networkLanding, widened } from '../../../landscape/gridless/network-state.ts';
import type { Job, Training } from '../../../model/jobs.ts';
import type { Network } from '../../../model/network.ts';
import type { NetworkReport } from '../../../model/outcomes.ts';
import { wallsOf } from '../../../model/problem.ts';
import { pick, sectionProblem, standardAxes, volumeBeside } from '../../../model/section.ts';
import { sectionGrid } from '../../../regimes/gridless.ts';
import { networkOnAxes, variancesOf } from '../../../ritz/axes.ts';
import { Converger, STAGES } from '../../../ritz/converge.ts';
import type { Engine } from '../../../ritz/engines/engine.ts';
import { CHEAP_AXES } from '../../../ritz/fit.ts';
import { networkFromReduced, scaledNetwork } from '../../../ritz/network.ts';
import { sampleNetwork } from '../../../ritz/readout.ts';
import type { OnProgress } from '../../train-network.ts';
import { networkReportOf } from '../conclude.ts';
import type { Work } from '../solver.ts';
import { concludeSection, sectionJob } from './section-job.ts';

// From a starting network to where it converges, or to the grid that takes over from it.

/** An axis that holds less than this share of the variance is dropped. Where a grid follows, it would show a mistake. */
const IDLE_SHARE = { beforeGrid: 0.02, forGood: 0.002 };
/** A network whose values vary less than this has found the uniform state. */
const FLAT_VARIANCE = 1e-4;

const SHORTFALLS = {
  diverged: { kind: 'failed', reason: 'training diverged. Lower training.learningRate or network.gain.' },
  'step-limit': { kind: 'unconverged', reason: 'the energy was still falling. Raise training.outerSteps.' },
} as const;

/** Drops the idle axes, and moves the others to the first that are like them. A flat network becomes exactly constant. */
async function shed(engine: Engine, job: Job, { axes, network }: Narrowed): Promise<Narrowed & { isFlat: boolean }> {
  const { problem, settings } = job;
  const { total, byAxis } = await variancesOf(engine, network);
  const isFlat = total < FLAT_VARIANCE;
  const least = total * (settings.method === 'network' ? IDLE_SHARE.forGood : IDLE_SHARE.beforeGrid);
  const { from, to } = standardAxes(problem, isFlat ? [0] : axes.filter((_, place) => byAxis[place] >= least));
  const kept = networkOnAxes(
    network,
    from.map((axis) => axes.indexOf(axis)),
    pick(problem.domain.lengths, to),
  );
  return { axes: to, network: isFlat ? scaledNetwork(kept, 0, reduce(problem).mass) : kept, isFlat };
}

async function refineOnGrid(
  engine: Engine,
  job: Job,
  { axes, network }: Narrowed,
  shape: number[],
): Promise<Work & { report?: NetworkReport }> {
  const section = sectionJob(job, axes);
  const { problem } = section;
  const sampled = await sampleNetwork(engine, network, shape, wallsOf(problem));
  const refined = await relaxFromRough(problem, sampled, limitsOf(section));
  const own = networkReportOf(problem, sampled, refined.field);
  const report = { ...own, energy: volumeBeside(job.problem, axes) * own.energy };
  return { ...concludeSection(job, axes, refined), ...(Number.isFinite(own.distance) && { report }) };
}

/** Trains from `firstStage` until the network has converged, or a grid can take over. */
export async function converge(
  engine: Engine,
  job: Job,
  start: Network,
  firstStage: number,
  onProgress?: OnProgress,
): Promise<Omit<Work, 'training'> & { training: Omit<Training, 'features'> }> {
  const { problem, settings, seed } = job;
  const converger = new Converger(engine, problem, settings.training, seed, start.weights.length);
  const training = { engine: engine.name, history: converger.history };
  let own: Narrowed & { isFlat?: boolean } = { axes: [...problem.domain.lengths.keys()], network: start };
  const canStop = (): boolean =>
    own.isFlat || (own.axes.length <= CHEAP_AXES && sectionGrid(problem, settings, own.axes) !== undefined);
  for (let stage = firstStage; stage < STAGES.count && !canStop(); stage++) {
    // Few axes are much cheaper to train on, so a first look comes after one round.
    for (const rounds of stage === firstStage && stage > 0 ? [1, undefined] : [undefined]) {
      const ending = canStop()
        ? 'settled'
        : await converger.runStage(sectionProblem(problem, own.axes), own.network, stage, rounds);
      if (ending === 'diverged' || ending === 'step-limit')
        return { outcome: SHORTFALLS[ending], refineSteps: 0, training };
      own = await shed(engine, job, own);
    }
    onProgress?.((stage + 1 - firstStage) / (STAGES.count - firstStage));
  }
  const network = networkFromReduced(problem, widened(problem, own));
  const shape = sectionGrid(problem, settings, own.axes);
  if (!shape)
    return {
      outcome: { kind: 'landed', landing: await networkLanding(engine, problem, own, seed) },
      refineSteps: 0,
      training: { ...training, network },
    };
  const { report, ...work } = await refineOnGrid(engine, job, own, shape);
  return { ...work, training: { ...training, network, report } };
}
