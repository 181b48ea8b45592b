import { and, eq, type SQL, sql } from 'drizzle-orm';
import type { PgUpdateSetSource } from 'drizzle-orm/pg-core';
import type { JobKey, JobResult } from '../../services/model/jobs.ts';
import type { Alignment, Landing, Summary } from '../../services/model/outcomes.ts';
import { encodePacket } from '../../services/wire/packet.ts';
import type { Queries } from '../database.ts';
import { landings, runs, traces } from '../schema.ts';
import { encodeTrace } from '../trace.ts';
import { Counts } from './add-counts.ts';

export interface Hit {
  stateId: string;
  distance: number;
  alignment: Alignment;
  summary: Summary;
  /** The name of the run's own field, as it lay. */
  orientation: string;
}

/** Each way in which a run can move on. */
export type Transition =
  | { to: 'failed' | 'unconverged'; reason: string; energy?: number; residual?: number }
  | { to: 'converged'; hit: Hit }
  /** `landing` is left out where the stored one is still current. */
  | { to: 'descend'; saddleId: string; landing?: Landing }
  | { to: 'match'; landing: Landing }
  | { to: 'certify' };

export interface Move {
  key: JobKey;
  transition: Transition;
  /** That of the step's job, if it had one. */
  result?: JobResult;
}

export type Advance = 'stale' | 'advanced' | 'run-finished';

function changesFor(transition: Transition): PgUpdateSetSource<typeof runs> {
  switch (transition.to) {
    case 'failed':
    case 'unconverged': {
      const { to, reason, energy, residual } = transition;
      return { status: to, reason: reason.replaceAll('\0', ''), energy, residual, finishedAt: sql`now()` };
    }
    case 'converged': {
      const { summary, ...hit } = transition.hit;
      const { energy, residual } = summary;
      return {
        ...hit,
        status: 'converged',
        energy,
        residual,

        finishedAt: sql`now()`,
      };
    }
    case 'descend':
      return { stage: 'descend', saddles: sql`array_append(${runs.saddles}, ${transition.saddleId})` };
    default:
      return { stage: transition.to };
  }
}

function changesFrom({ training, input, refineSteps, seconds }: JobResult): PgUpdateSetSource<typeof runs> {
  return {
    features: training?.features,
    engine: training?.engine,
    network: training?.report,
    input,
    refineSteps: sql`${runs.refineSteps} + ${refineSteps}`,
    seconds: sql`${runs.seconds} + ${seconds}`,
  };
}

function landingOf(key: JobKey): SQL | undefined {
  return and(eq(landings.campaignId, key.campaignId), eq(landings.runIndex, key.runIndex));
}

/** Picks out the run only while it is still at this step, which is what makes every write idempotent. */
export function atStep(key: JobKey): SQL | undefined {
  return and(
    eq(runs.campaignId, key.campaignId),
    eq(runs.index, key.runIndex),
    eq(runs.step, key.step),
    eq(runs.status, 'pending'),
  );
}

async function replaceLanding(queries: Queries, key: JobKey, landing?: Landing): Promise<void> {
  if (key.step > 0) await queries.delete(landings).where(landingOf(key));
  if (!landing) return;
  const { campaignId, runIndex } = key;
  const { summary, certificate = null, field } = landing;
  await queries.insert(landings).values({ campaignId, runIndex, summary, certificate, field: encodePacket(field) });
}

async function advanceRun(queries: Queries, { key, transition, result }: Move, counts: Counts): Promise<Advance> {
  const [run] = await queries
    .update(runs)
    .set({ ...(result && changesFrom(result)), ...changesFor(transition), step: key.step + 1 })
    .where(atStep(key))
    .returning({ origin: runs.origin });
  if (!run) return 'stale';
  if (transition.to === 'certify') return 'advanced';
  if (transition.to === 'descend') counts.addVisit(key, transition.saddleId);
  if (transition.to === 'descend' || transition.to === 'match') {
    if (transition.landing) await replaceLanding(queries, key, transition.landing);
    return 'advanced';
  }
  await replaceLanding(queries, key);
  if (transition.to === 'converged') counts.addHit(key, transition.hit.stateId, run.origin);
  counts.addEnding(key, transition.to);
  return 'run-finished';
}

/** Moves each run past its key's step, and says what came of each. Call in a transaction. */
export async function advanceRuns(queries: Queries, moves: readonly Move[]): Promise<Advance[]> {
  const counts = new Counts();
  const advances: Advance[] = [];
  for (const move of moves) advances.push(await advanceRun(queries, move, counts));
  const trained = moves.flatMap(({ key: { campaignId, runIndex }, result }, at) =>
    result?.training && advances[at] !== 'stale' ? [{ campaignId, runIndex, trace: encodeTrace(result.training) }] : [],
  );
  if (trained.length > 0) await queries.insert(traces).values(trained);
  await counts.write(queries);
  return advances;
}
