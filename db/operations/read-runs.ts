import { and, asc, eq, gte, inArray, sql } from 'drizzle-orm';
import type { Run } from '../../services/model/catalog.ts';
import { runSeed } from '../../services/model/random.ts';
import { withRingLimits } from '../../services/model/ring-limits.ts';
import { runId } from '../../services/model/run-names.ts';
import { startColumnsOf } from '../../services/model/start.ts';
import { type Page, positionAfter, readPage } from '../../services/wire/pages.ts';
import type { RunFilter } from '../../services/wire/service.ts';
import type { Queries } from '../database.ts';
import { campaigns, runs, traces, waves } from '../schema.ts';
import { decodeTrace, type Trace } from '../trace.ts';
import { isListed } from './read-campaigns.ts';
import { readUnwritten } from './read-unwritten.ts';

type Place = Pick<Run, 'campaignId' | 'index'>;
type RunRow = Partial<typeof runs.$inferSelect> & Place;
type Filter = RunFilter & { index?: number };

function toRun(row: RunRow, campaignSeed: number): Run {
  const { campaignId, index, stage: _stage, step: _step, finishedAt, ...rest } = row;
  const present = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== null && value !== undefined));
  const identity = { id: runId(campaignId, index), campaignId, index, seed: runSeed(campaignSeed, index) };
  if (row.input?.crystal) present.input = { ...row.input, crystal: withRingLimits(row.input.crystal) };
  return { ...identity, ...present, finishedAt: finishedAt?.toISOString() } as Run;
}

/** The first `limit` of the runs that have no row yet, as their rows will have them. */
async function readUnwrittenRuns(
  queries: Queries,
  filter: Filter,
  after: Place | undefined,
  limit: number,
): Promise<Run[]> {
  if (filter.stateId || (filter.status && filter.status !== 'pending')) return [];
  const owing = await queries
    .select({ id: campaigns.id, seed: campaigns.seed })
    .from(campaigns)
    .where(
      and(
        isListed,
        inArray(campaigns.id, queries.select({ id: waves.campaignId }).from(waves)),
        filter.campaignId ? eq(campaigns.id, filter.campaignId) : undefined,
        after && gte(campaigns.id, after.campaignId),
      ),
    )
    .orderBy(asc(campaigns.id));
  const found: Run[] = [];
  for (const { id: campaignId, seed } of owing) {
    if (found.length >= limit) break;
    const from = filter.index ?? (after?.campaignId === campaignId ? after.index + 1 : 0);
    for (const { index, problemId, start } of (await readUnwritten(queries, campaignId)).runs(
      from,
      limit - found.length,
      filter.origin,
    )) {
      const row = { campaignId, index, problemId, ...startColumnsOf(start), status: 'pending' as const };
      found.push(toRun({ ...row, saddles: [], refineSteps: 0, seconds: 0 }, seed));
    }
  }
  return found.filter(({ index }) => index === (filter.index ?? index));
}

function byPlace(a: Place, b: Place): number {
  return a.campaignId === b.campaignId ? a.index - b.index : a.campaignId < b.campaignId ? -1 : 1;
}

/** By campaign, then by index. */
export function readRuns(queries: Queries, filter: Filter): Promise<Page<Run>> {
  const position = positionAfter(filter);
  const after = position && { campaignId: position[1], index: Math.min(Math.trunc(Math.abs(position[0])), 2 ** 30) };
  const read = async (limit: number): Promise<Run[]> => {
    const unwritten = await readUnwrittenRuns(queries, filter, after, limit);
    const rows = await queries
      .select({ run: runs, campaignSeed: campaigns.seed })
      .from(runs)
      .innerJoin(campaigns, eq(campaigns.id, runs.campaignId))
      .where(
        and(
          isListed,
          filter.campaignId ? eq(runs.campaignId, filter.campaignId) : undefined,
          filter.index === undefined ? undefined : eq(runs.index, filter.index),
          filter.stateId ? eq(runs.stateId, filter.stateId) : undefined,
          filter.status ? eq(runs.status, filter.status) : undefined,
          filter.origin ? eq(runs.origin, filter.origin) : undefined,
          after && sql`(${runs.campaignId}, ${runs.index}) > (${after.campaignId}, ${after.index}::int)`,
        ),
      )
      .orderBy(asc(runs.campaignId), asc(runs.index))
      .limit(limit);
    const all = [...unwritten, ...rows.map(({ run, campaignSeed }) => toRun(run, campaignSeed))];
    return [...new Map(all.map((run) => [run.id, run])).values()].sort(byPlace).slice(0, limit);
  };
  return readPage(filter, read, ({ index, campaignId }) => [index, campaignId]);
}

export async function readTrace(queries: Queries, campaignId: string, runIndex: number): Promise<Trace | undefined> {
  const [row] = await queries
    .select({ trace: traces.trace })
    .from(traces)
    .where(and(eq(traces.campaignId, campaignId), eq(traces.runIndex, runIndex)));
  return row && decodeTrace(row.trace);
}
