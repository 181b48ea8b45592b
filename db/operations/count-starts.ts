import { and, asc, between, eq, inArray, sql } from 'drizzle-orm';
import { FRESH_ORIGINS } from '../../services/model/start.ts';
import type { Queries } from '../database.ts';
import { inRanges, type PieceSizes } from '../pieces.ts';
import { runs } from '../schema.ts';
import { readExtent, readUnwritten } from './read-unwritten.ts';

/** How many runs one statement may go through, to sum them up. */
export const RUNS_READ_AT_ONCE: PieceSizes = { least: 2000, most: 20_000 };

/** A campaign's random starts at one problem. */
export interface StartCount {
  /** With the guesses, which are part of `--runs`. */
  started: number;
  /** By state id. `lateHits` are those of the hits that came in the later half of the converged runs. */
  basins: { stateId: string; hits: number; lateHits: number }[];
}

/** Gathers one problem's runs, in order. */
class Counter {
  started = 0;
  private readonly basins = new Map<string, StartCount['basins'][number]>();
  private readonly endings: StartCount['basins'] = [];

  addEnding(stateId: string): void {
    const basin = this.basins.get(stateId) ?? { stateId, hits: 0, lateHits: 0 };
    if (basin.hits++ === 0) this.basins.set(stateId, basin);
    this.endings.push(basin);
  }

  finish(): StartCount {
    for (const basin of this.endings.slice(Math.ceil(this.endings.length / 2))) basin.lateHits++;
    const basins = [...this.basins.values()].sort((a, b) => (a.stateId < b.stateId ? -1 : 1));
    return { started: this.started, basins };
  }
}

/** By problem id. With `below`, only the runs of a lower index count, and those must all have rows. */
export async function countStarts(
  queries: Queries,
  campaignId: string,
  below?: number,
): Promise<Map<string, StartCount>> {
  const counters = new Map<string, Counter>();
  const counterOf = (problemId: string): Counter =>
    counters.get(problemId) ?? (counters.set(problemId, new Counter()).get(problemId) as Counter);
  const { rows, unwritten } = await readExtent(queries, campaignId);
  await inRanges(below ?? rows, RUNS_READ_AT_ONCE, async (first, last) => {
    const groups = await queries
      .select({
        problemId: runs.problemId,
        started: sql<number>`count(*)::int`,
        endings: sql<
          string | null
        >`string_agg(${runs.stateId}, ' ' order by ${runs.index}) filter (where ${runs.origin} = 'random')`,
      })
      .from(runs)
      .where(
        and(eq(runs.campaignId, campaignId), between(runs.index, first, last), inArray(runs.origin, FRESH_ORIGINS)),
      )
      .groupBy(runs.problemId);
    for (const { problemId, started, endings } of groups) {
      const counter = counterOf(problemId);
      counter.started += started;
      for (const stateId of endings?.split(' ') ?? []) counter.addEnding(stateId);
    }
  });
  for (const { problemId, start, count } of below === undefined ? unwritten.entries() : [])
    if (FRESH_ORIGINS.includes(start.kind)) counterOf(problemId).started += count;
  return new Map(Array.from(counters, ([problemId, counter]) => [problemId, counter.finish()]));
}

export async function readFirstPending(queries: Queries, campaignId: string): Promise<number | undefined> {
  const { first } = await readUnwritten(queries, campaignId);
  const [run] = await queries
    .select({ index: runs.index })
    .from(runs)
    .where(and(eq(runs.campaignId, campaignId), sql`${runs.status} = 'pending'`))
    .orderBy(asc(runs.index))
    .limit(1);
  const index = Math.min(first, run?.index ?? first);
  return Number.isFinite(index) ? index : undefined;
}
