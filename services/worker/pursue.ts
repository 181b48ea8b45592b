// Follows a run from its first result: matches it, certifies what is new, and leaves saddles.
import { ownFigures } from '../functional/describe.ts';
import { withAsked } from '../functional/rigour.ts';
import { findMatch } from '../landscape/identity/find-match.ts';
import type { Candidate } from '../landscape/identity/state-index.ts';
import type { Job, JobOutcome, JobResult } from '../model/jobs.ts';
import type { Field } from '../model/problem.ts';
import { type Life, next, taskFrom } from '../model/run-life.ts';
import type { Bookmark, KnownState, Pursuit, Rest, Stop, Trail } from '../model/trail.ts';
import { executeJob } from './execute.ts';
import { trainingToKeep } from './kept-training.ts';
import type { Lookups } from './known-states.ts';
import { solverOf } from './solvers/solvers.ts';

function fieldBytesIn(stops: readonly Stop[]): number {
  return stops.reduce((bytes, stop) => bytes + ('landing' in stop ? stop.landing.field.values.byteLength : 0), 0);
}

/** The copy is brought up to date only if it holds no match. What the coordinator cannot tell it, it leaves unchecked. */
export async function identify<Match>(
  summary: KnownState['summary'],
  lookups: Lookups,
  matchAmong: (candidates: Candidate[]) => Promise<Match | undefined>,
): Promise<{ match?: Match; ruledOut: Bookmark }> {
  let [match, ruledOut]: [Match?, Bookmark?] = [];
  try {
    for (let look = 0; look < 2 && !match; look++) {
      const { candidates, bookmark } = await lookups.candidates(summary, ruledOut);
      [match, ruledOut] = [await matchAmong(candidates), bookmark];
    }
  } catch {}
  return { match, ruledOut: ruledOut ?? { count: 0 } };
}

/** What a job's outcome amounts to, as far as this worker's copy of the catalog can tell. */
async function restAfter(
  job: Job,
  outcome: JobOutcome,
  { edition }: Pursuit,
  lookups: Lookups,
): Promise<{ rest: Rest; isSaddle: boolean }> {
  if (outcome.kind !== 'landed') return { rest: outcome, isSaddle: false };
  const [{ problem, settings }, solver] = [job, await solverOf(job)];
  const landing = { ...outcome.landing, summary: withAsked(outcome.landing.summary, settings.refine) };
  const { field, summary, certificate } = landing;
  const { match, ruledOut } = await identify(summary, lookups, (candidates) =>
    findMatch({ problem, field, edition, candidates }, solver.compare, lookups.fieldOf),
  );
  if (match) {
    const fit = { ...ownFigures(problem, summary), distance: match.distance, alignment: match.alignment };
    return { rest: { kind: 'known', stateId: match.id, fit }, isSaddle: match.isSaddle };
  }
  if (!certificate) return { rest: { kind: 'landed', landing, ruledOut }, isSaddle: false };
  const { back, ...posed } = solver.pose?.(problem, landing) ?? { field, summary, back: undefined };
  const fit = { ...ownFigures(problem, summary), distance: 0, alignment: back };
  const kept = { field: posed.field, summary: withAsked(posed.summary, settings.refine), certificate };
  const rest: Rest = { kind: 'certified', landing: kept, fit, ruledOut };
  return { rest, isSaddle: certificate.stability === 'saddle' };
}

/**
 * A descent starts from the field as it landed, and never as it was certified. So the run goes the same way whether it
 * founds its saddle or an earlier run turns out to have done so, and a worker need not wait to hear which.
 */
export async function pursue(job: Job, first: JobResult, pursuit: Pursuit, lookups: Lookups): Promise<Trail> {
  const stops: Stop[] = [];
  let life: Life | undefined = { stage: job.task.kind === 'certify' ? 'match' : 'start', descents: pursuit.descents };
  let landed = 'field' in job.task ? job.task.field : undefined;
  for (let result = first; ; ) {
    const started = performance.now();
    const { outcome, refineSteps, seconds } = result;
    if (outcome.kind === 'landed' && life.stage !== 'match') landed = outcome.landing.field;
    const { rest, isSaddle } = await restAfter(job, outcome, pursuit, lookups);
    stops.push({ ...rest, refineSteps, seconds: seconds + (performance.now() - started) / 1000 });
    life = next(life, { kind: rest.kind, isSaddle }, job.settings.refine.maxDescents);
    const hasRoom = rest.kind === 'known' || fieldBytesIn(stops) < pursuit.mostBytes;
    if (!life || life.stage === 'ended' || (life.stage === 'match' && !pursuit.isEager) || !hasRoom) break;
    result = await executeJob({ ...job, task: taskFrom(landed as Field, life) });
  }
  const { input, tops } = first;
  return { runIndex: job.key.runIndex, stops, training: trainingToKeep(job, first), input, tops };
}
