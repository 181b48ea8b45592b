import { and, asc, eq, sql } from 'drizzle-orm';
import type { Run } from '../../services/model/catalog.ts';
import { runSeed } from '../../services/model/random.ts';
import { runId } from '../../services/model/run-names.ts';
import { type Page, positionAfter, readPage } from '../../services/wire/pages.ts';
import type { RunFilter } from '../../services/wire/service.ts';
import type { Queries } from '../database.ts';
import { campaigns, runs, traces } from '../schema.ts';
import { decodeTrace, type Trace } from '../trace.ts';

function toRun(row: typeof runs.$inferSelect, campaignSeed: number): Run {
  const { campaignId, index, stage: _stage, step: _step, finishedAt, ...rest } = row;
  const present = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== null));
  const identity = { id: runId(campaignId, index), campaignId, index, seed: runSeed(campaignSeed, index) };
  return { ...identity, ...present, finishedAt: finishedAt?.toISOString() } as Run;
}

/** By campaign, then by index. */
export function readRuns(queries: Queries, filter: RunFilter & { index?: number }): Promise<Page<Run>> {
  const after = positionAfter(filter);
  const read = async (limit: number): Promise<Run[]> => {
    const rows = await queries
      .select({ run: runs, campaignSeed: campaigns.seed })
      .from(runs)
      .innerJoin(campaigns, eq(campaigns.id, runs.campaignId))
      .where(
        and(
          filter.campaignId ? eq(runs.campaignId, filter.campaignId) : undefined,
          filter.index === undefined ? undefined : eq(runs.index, filter.index),
          filter.stateId ? eq(runs.stateId, filter.stateId) : undefined,
          filter.status ? eq(runs.status, filter.status) : undefined,
          after &&
            sql`(${runs.campaignId}, ${runs.index}) > (${after[1]}, ${Math.min(Math.trunc(Math.abs(after[0])), 2 ** 30)}::int)`,
        ),
      )
      .orderBy(asc(runs.campaignId), asc(runs.index))
      .limit(limit);
    return rows.map(({ run, campaignSeed }) => toRun(run, campaignSeed));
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
