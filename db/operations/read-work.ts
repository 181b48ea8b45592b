import { and, asc, between, eq, gte, sql } from 'drizzle-orm';
import type { Summary } from '../../services/model/outcomes.ts';
import type { CampaignPlan } from '../../services/model/plan.ts';
import type { Field } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import type { Stage } from '../../services/model/run-life.ts';
import { type Origin, type PlannedRuns, STARTS, type Start, startFrom } from '../../services/model/start.ts';
import type { Queries } from '../database.ts';
import { inRanges } from '../pieces.ts';
import { campaigns, imports, landings, problems, runs } from '../schema.ts';
import { unpackField } from '../stored-field.ts';
import { RUNS_READ_AT_ONCE } from './count-starts.ts';
import { readExtent, readUnwritten } from './read-unwritten.ts';
import { readFirstStep } from './rewind-campaign.ts';

export interface PendingRun {
  index: number;
  step: number;
  stage: Stage;
  problemId: string;
  start: Start;
  descents: number;
}

const { origin, sourceStateId, sourceNegated, sourceTwin, search, guess, ownStart } = runs;
const startColumns = { origin, sourceStateId, sourceNegated, sourceTwin, search, guess, ownStart };

export type CampaignRules = Pick<CampaignPlan, 'problem' | 'scope' | 'seed' | 'settings'>;

export async function readRules(queries: Queries, campaignId: string): Promise<CampaignRules | undefined> {
  const [rules] = await queries
    .select({
      problem: problems.definition,
      scope: campaigns.scope,
      seed: campaigns.seed,
      settings: campaigns.settings,
    })
    .from(campaigns)
    .innerJoin(problems, eq(problems.id, campaigns.problemId))
    .where(eq(campaigns.id, campaignId));
  return rules && { ...rules, problem: problemFrom(rules.problem) };
}

/** A campaign's runs of one kind of start, in no order. */
export async function readStarts(queries: Queries, campaignId: string, kind: Origin): Promise<PlannedRuns[]> {
  const { rows, unwritten } = await readExtent(queries, campaignId);
  const starts: PlannedRuns[] = unwritten.entries().filter(({ start, count }) => start.kind === kind && count > 0);
  await inRanges(rows, RUNS_READ_AT_ONCE, async (first, last) => {
    const found = await queries
      .select({ problemId: runs.problemId, ...startColumns })
      .from(runs)
      .where(and(eq(runs.campaignId, campaignId), between(runs.index, first, last), eq(origin, kind)));
    for (const row of found) starts.push({ problemId: row.problemId, start: startFrom(row) });
  });
  return starts;
}

/** In order, from index `from` on. */
export async function readPendingRuns(
  queries: Queries,
  campaignId: string,
  from: number,
  limit: number,
): Promise<PendingRun[]> {
  // A literal, since the planner cannot match a parameter to the partial index.
  const isPending = and(eq(runs.campaignId, campaignId), sql`${runs.status} = 'pending'`);
  const { index, step, stage, problemId } = runs;
  const read = async (to?: number): Promise<PendingRun[]> => {
    const rows = await queries
      .select({ run: { index, step, problemId }, stage, saddles: runs.saddles, ...startColumns })
      .from(runs)
      .where(and(isPending, to === undefined ? gte(index, from) : between(index, from, to)))
      .orderBy(asc(index))
      .limit(limit);
    return rows.map((row) => ({
      ...row.run,
      ...{ stage: row.stage === 'certify' ? 'match' : row.stage, descents: row.saddles.length, start: startFrom(row) },
    }));
  };
  const unwritten = await readUnwritten(queries, campaignId);
  // Until the table has statistics, an open range would sort all the campaign's runs for every page.
  const near = from < unwritten.first ? await read(from + limit - 1) : [];
  const isAll = near.length === limit || from + limit >= unwritten.first;
  const written = (isAll ? near : await read()).filter((run) => run.index < unwritten.first);
  const rest = unwritten.runs(from, limit - written.length);
  const firstStep = rest.length > 0 ? await readFirstStep(queries, campaignId) : 0;
  return [
    ...written,
    ...rest.map((run) => ({ ...run, step: firstStep, stage: STARTS[run.start.kind].firstStage, descents: 0 })),
  ];
}

/** By run, for those of the indexes from `first` to `last` that have a stored landing. */
export async function readLandingSummaries(
  queries: Queries,
  campaignId: string,
  first: number,
  last: number,
): Promise<Map<number, Summary>> {
  const rows = await queries
    .select({ index: landings.runIndex, summary: landings.summary })
    .from(landings)
    .where(and(eq(landings.campaignId, campaignId), between(landings.runIndex, first, last)));
  return new Map(rows.map(({ index, summary }) => [index, summary]));
}

export async function readLandingField(
  queries: Queries,
  campaignId: string,
  runIndex: number,
): Promise<Field | undefined> {
  const [landing] = await queries
    .select({ field: landings.field })
    .from(landings)
    .where(and(eq(landings.campaignId, campaignId), eq(landings.runIndex, runIndex)));
  return landing && unpackField(queries, landing.field);
}

export async function readImportedField(
  queries: Queries,
  campaignId: string,
  name: string = '',
): Promise<Field | undefined> {
  const [row] = await queries
    .select({ field: imports.field })
    .from(imports)
    .where(and(eq(imports.campaignId, campaignId), eq(imports.name, name)));
  return row && unpackField(queries, row.field);
}
