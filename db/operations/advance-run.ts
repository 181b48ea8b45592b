import { createHash } from 'node:crypto';
import { and, eq, type SQL, sql } from 'drizzle-orm';
import type { PgUpdateSetSource } from 'drizzle-orm/pg-core';
import { type JobKey, type JobResult, runId } from '../../services/model/jobs.ts';
import type { Alignment, Landing, Summary } from '../../services/model/outcomes.ts';
import { encodePacket } from '../../services/model/packet.ts';
import { describeTopology } from '../../services/model/topology.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, landings, runs, stateFields, states, traces } from '../schema.ts';
import { encodeTrace } from '../trace.ts';

export interface Hit {
  stateId: string;
  distance: number;
  alignment: Alignment;
  summary: Summary;
}

/** Each way in which a run can move on. */
export type Transition =
  | { to: 'failed' | 'unconverged'; reason: string; energy?: number; residual?: number }
  | { to: 'converged'; hit: Hit }
  /** `landing` is left out where the stored one is still current. */
  | { to: 'descend'; saddleId: string; landing?: Landing }
  | { to: 'match'; landing: Landing }
  | { to: 'certify' };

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
      const { energy, residual, topology } = summary;
      return {
        ...hit,
        status: 'converged',
        energy,
        residual,
        orientation: describeTopology(topology),
        finishedAt: sql`now()`,
      };
    }
    case 'descend':
      return { stage: 'descend', saddles: sql`array_append(${runs.saddles}, ${transition.saddleId})` };
    default:
      return { stage: transition.to };
  }
}

function changesFrom({ training, refineSteps, seconds }: JobResult): PgUpdateSetSource<typeof runs> {
  return {
    features: training?.features,
    engine: training?.engine,
    network: training?.report,
    refineSteps: sql`${runs.refineSteps} + ${refineSteps}`,
    seconds: sql`${runs.seconds} + ${seconds}`,
  };
}

async function countAt(
  queries: Queries,
  key: JobKey,
  stateId: string,
  added: { hits?: number; guidedHits?: number; visits?: number },
): Promise<void> {
  const { hits = 0, guidedHits = 0, visits = 0 } = added;
  await queries
    .insert(campaignStates)
    .values({ campaignId: key.campaignId, stateId, firstRun: key.runIndex, hits, guidedHits, visits })
    .onConflictDoUpdate({
      target: [campaignStates.campaignId, campaignStates.stateId],
      set: {
        hits: sql`${campaignStates.hits} + ${hits}`,
        guidedHits: sql`${campaignStates.guidedHits} + ${guidedHits}`,
        visits: sql`${campaignStates.visits} + ${visits}`,
        firstRun: sql`least(${campaignStates.firstRun}, ${key.runIndex})`,
      },
    });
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

/** Moves a run past `key.step`, with the result of that step's job if it had one. Call in a transaction. */
export async function advanceRun(
  queries: Queries,
  key: JobKey,
  transition: Transition,
  result?: JobResult,
): Promise<Advance> {
  const { campaignId, runIndex } = key;
  const updated = await queries
    .update(runs)
    .set({ ...(result && changesFrom(result)), ...changesFor(transition), step: key.step + 1 })
    .where(atStep(key))
    .returning({ origin: runs.origin });
  if (updated.length === 0) return 'stale';
  if (result?.training)
    await queries.insert(traces).values({ campaignId, runIndex, trace: encodeTrace(result.training) });

  if ('landing' in transition && transition.landing) {
    const { summary, certificate = null, field } = transition.landing;
    if (key.step > 0) await queries.delete(landings).where(landingOf(key));
    await queries.insert(landings).values({ campaignId, runIndex, summary, certificate, field: encodePacket(field) });
  }
  if (transition.to === 'descend') await countAt(queries, key, transition.saddleId, { visits: 1 });
  if (transition.to === 'converged')
    await countAt(queries, key, transition.hit.stateId, {
      hits: 1,
      guidedHits: Number(updated[0].origin !== 'random'),
    });
  if (transition.to === 'descend' || transition.to === 'match' || transition.to === 'certify') return 'advanced';
  if (key.step > 0) await queries.delete(landings).where(landingOf(key));
  await queries
    .update(campaigns)
    .set({ [transition.to]: sql`${campaigns[transition.to]} + 1` })
    .where(eq(campaigns.id, campaignId));
  return 'run-finished';
}

/**
 * Enters a run's certified landing as a new state, unless the run has moved on. The id comes from what
 * the state is, so catalogs made apart mostly agree on it.
 */
export async function admitState(
  queries: Queries,
  key: JobKey,
  { field, summary, certificate }: Required<Landing>,
): Promise<void> {
  const [run] = await queries.select({ problemId: runs.problemId }).from(runs).where(atStep(key)).for('update');
  if (!run) return;
  const { problemId } = run;
  for (let attempt = 0; ; attempt++) {
    const identity = `${problemId}/${summary.signature}/${summary.energy.toPrecision(4)}/${attempt}`;
    const id = `s-${createHash('sha256').update(identity).digest('hex').slice(0, 10)}`;
    const inserted = await queries
      .insert(states)
      .values({
        id,
        problemId,
        summary,
        certificate,
        energy: summary.energy,
        morphology: summary.topology.morphology,
        stability: certificate.stability,
        foundBy: runId(key.campaignId, key.runIndex),
      })
      .onConflictDoNothing()
      .returning({ id: states.id });
    if (inserted.length === 0) continue;
    await queries.insert(stateFields).values({ stateId: id, field: encodePacket(field) });
    return;
  }
}
