import { MAX_GRID_DIM } from '../model/problem.ts';
import { isGridless } from '../model/section.ts';
// Follows a run from its first result: matches it, certifies what is new, and leaves saddles.

import { describeShape } from '../functional/describe.ts';
import { fromReduced, reduce, toReduced } from '../functional/reduced.ts';
import { crystalIn } from '../landscape/crystal/describe.ts';
import { OF_STATES } from '../landscape/crystal/operations.ts';
import { compareWithKnown } from '../landscape/identity/compare-with-known.ts';
import { findMatch } from '../landscape/identity/find-match.ts';
import { standardPose } from '../landscape/shape/pose.ts';
import { summarize } from '../landscape/shape/summary.ts';
import { isGpu } from '../model/choices.ts';
import type { Job, JobResult, Task, Training } from '../model/jobs.ts';
import type { Landing } from '../model/outcomes.ts';
import type { Problem } from '../model/problem.ts';
import {
  type Bookmark,
  type Fit,
  fieldBytesIn,
  type Pursuit,
  type Rest,
  type Stop,
  type Trail,
} from '../model/trail.ts';
import { executeJob } from './execute.ts';
import type { Lookups } from './known-states.ts';

/** A campaign's first runs keep their networks, and so does any that would take longer than this to train again. */
const KEPT = { runs: 64, seconds: 2 };

export function trainingToKeep(job: Job, { training, seconds }: JobResult): Training | undefined {
  if (!training?.network) return training;
  const isKept =
    job.key.runIndex < KEPT.runs ||
    seconds > KEPT.seconds ||
    isGpu(job.settings.engine) ||
    isGridless(job.problem, job.settings);
  return isKept ? training : { ...training, history: [], network: undefined };
}

function ownFigures(problem: Problem, { summary }: Landing): Pick<Fit, 'energy' | 'residual' | 'orientation'> {
  return { energy: summary.energy, residual: summary.residual, orientation: describeShape(problem, summary.topology) };
}

/** The copy is brought up to date only if it holds no match. What the coordinator cannot tell it, it leaves unchecked. */
async function identify(
  problem: Problem,
  landing: Landing,
  { edition }: Pursuit,
  lookups: Lookups,
): Promise<{ rest: Rest; isSaddle: boolean } | { ruledOut: Bookmark }> {
  let ruledOut: Bookmark | undefined;
  for (let look = 0; look < 2; look++) {
    try {
      const { candidates, bookmark } = await lookups.candidates(landing.summary, ruledOut);
      const match = await findMatch(
        { problem, field: landing.field, edition, candidates },
        compareWithKnown,
        lookups.fieldOf,
      );
      if (match) {
        const fit = { ...ownFigures(problem, landing), distance: match.distance, alignment: match.alignment };
        return { rest: { kind: 'known', stateId: match.id, fit }, isSaddle: match.isSaddle };
      }
      ruledOut = bookmark;
    } catch {
      break;
    }
  }
  return { ruledOut: ruledOut ?? { count: 0 } };
}

function posed(problem: Problem, landing: Required<Landing>, ruledOut: Bookmark): Rest {
  const fit = { ...ownFigures(problem, landing), distance: 0 };
  // A crystal lands upright in its own box, and so do a section and a network.
  if (problem.cell || problem.dim > MAX_GRID_DIM || landing.field.network)
    return { kind: 'certified', landing, fit, ruledOut };
  const { field, back } = standardPose(problem, toReduced(problem, landing.field));
  const crystal = reduce(problem).wave ? crystalIn(field, OF_STATES) : undefined;
  const summary = { ...summarize(problem, field, landing.summary), ...(crystal && { crystal }) };
  return {
    kind: 'certified',
    landing: { ...landing, field: fromReduced(problem, field), summary },
    fit: { ...fit, alignment: back },
    ruledOut,
  };
}

/**
 * A descent starts from the field as it landed, and never as it was certified. So the run goes the same way whether it
 * founds its saddle or an earlier run turns out to have done so, and a worker need not wait to hear which.
 */
export async function pursue(job: Job, first: JobResult, pursuit: Pursuit, lookups: Lookups): Promise<Trail> {
  const { problem, settings } = job;
  const stops: Stop[] = [];
  let { descents } = pursuit;
  let landed = 'field' in job.task ? job.task.field : undefined;
  for (let result = first; ; ) {
    const started = performance.now();
    const { outcome, refineSteps, seconds } = result;
    const stop = (rest: Rest): number =>
      stops.push({ ...rest, refineSteps, seconds: seconds + (performance.now() - started) / 1000 });
    if (outcome.kind !== 'landed') {
      stop(outcome);
      break;
    }
    const { landing } = outcome;
    const { certificate } = landing;
    if (!certificate) landed = landing.field;
    const found = await identify(problem, landing, pursuit, lookups);
    if ('rest' in found) stop(found.rest);
    else
      stop(
        certificate
          ? posed(problem, { ...landing, certificate }, found.ruledOut)
          : { kind: 'landed', landing, ...found },
      );

    const field = landed as Landing['field'];
    const isSaddle = 'rest' in found ? found.isSaddle : certificate?.stability === 'saddle';
    const hasRoom = 'rest' in found || fieldBytesIn(stops) < pursuit.mostBytes;
    let task: Task | undefined;
    if (isSaddle && descents < settings.refine.maxDescents) task = { kind: 'descend', field, descents: ++descents };
    else if (!('rest' in found) && !certificate && pursuit.isEager) task = { kind: 'certify', field };
    if (!task || !hasRoom) break;
    result = await executeJob({ ...job, task });
  }
  return {
    runIndex: job.key.runIndex,
    stops,
    training: trainingToKeep(job, first),
    input: first.input,
    tops: first.tops,
  };
}
