import { and, asc, eq, getTableName, ne, sql } from 'drizzle-orm';
import type { JobKey } from '../../services/model/jobs.ts';
import type { Certificate, Summary } from '../../services/model/outcomes.ts';
import type { Field, Problem } from '../../services/model/problem.ts';
import type { RunSettings } from '../../services/model/settings.ts';
import { decodePacket } from '../../services/wire/packet.ts';
import type { Queries } from '../database.ts';
import { campaigns, imports, landings, problems, runs, type Stage } from '../schema.ts';
import { atStep } from './advance-run.ts';

export interface PendingRun {
  key: JobKey;
  stage: Stage;
  problemId: string;
  problem: Problem;
  descents: number;
  sourceStateId: string | null;
  sourceNegated: boolean | null;
}

export interface WaitingRun extends PendingRun {
  summary: Summary;
  certificate: Certificate | null;
}

export interface CampaignRules {
  seed: number;
  settings: RunSettings;
}

const pendingColumns = {
  key: { campaignId: runs.campaignId, runIndex: runs.index, step: runs.step },
  stage: runs.stage,
  problemId: runs.problemId,
  problem: problems.definition,
  sourceStateId: runs.sourceStateId,
  sourceNegated: runs.sourceNegated,
  descents: sql<number>`cardinality(${runs.saddles})`,
};

// A literal, since the planner cannot match a parameter to the partial index.
const isPending = sql`${runs.status} = 'pending'`;

export async function readRules(queries: Queries, campaignId: string): Promise<CampaignRules | undefined> {
  const [rules] = await queries
    .select({ seed: campaigns.seed, settings: campaigns.settings })
    .from(campaigns)
    .where(eq(campaigns.id, campaignId));
  return rules;
}

export async function readPendingRun(queries: Queries, key: JobKey): Promise<PendingRun | undefined> {
  const [run] = await queries
    .select(pendingColumns)
    .from(runs)
    .innerJoin(problems, eq(problems.id, runs.problemId))
    .where(atStep(key));
  return run;
}

/** The first runs that are owed a job, other than those in `skipped`. */
export function readOwedRuns(
  queries: Queries,
  campaignId: string,
  skipped: readonly number[],
  limit: number,
): Promise<PendingRun[]> {
  return queries
    .select(pendingColumns)
    .from(runs)
    .innerJoin(problems, eq(problems.id, runs.problemId))
    .where(
      and(
        eq(runs.campaignId, campaignId),
        isPending,
        ne(runs.stage, 'match'),
        sql`${runs.index} <> all(${`{${skipped}}`}::int[])`,
      ),
    )
    .orderBy(asc(runs.index))
    .limit(limit);
}

/** Runs with a stored landing, in order. */
export function readWaitingRuns(queries: Queries, campaignId: string): Promise<WaitingRun[]> {
  // The limit keeps the planner from walking all the campaign's runs, as it would until the table has statistics.
  const run = queries
    .select()
    .from(runs)
    .where(and(eq(runs.campaignId, landings.campaignId), eq(runs.index, landings.runIndex)))
    .limit(1)
    .as(getTableName(runs));
  return queries
    .select({ ...pendingColumns, summary: landings.summary, certificate: landings.certificate })
    .from(landings)
    .crossJoinLateral(run)
    .innerJoin(problems, eq(problems.id, runs.problemId))
    .where(eq(landings.campaignId, campaignId))
    .orderBy(asc(landings.runIndex));
}

/** The index of the first run that has not landed yet, or Infinity. */
export async function readFirstUnlanded(queries: Queries, campaignId: string): Promise<number> {
  const [run] = await queries
    .select({ index: runs.index })
    .from(runs)
    .where(and(eq(runs.campaignId, campaignId), isPending, sql`${runs.stage} not in ('match', 'certify')`))
    .orderBy(asc(runs.index))
    .limit(1);
  return run?.index ?? Number.POSITIVE_INFINITY;
}

export async function readLandingField(queries: Queries, key: JobKey): Promise<Field | undefined> {
  const [landing] = await queries
    .select({ field: landings.field })
    .from(landings)
    .where(and(eq(landings.campaignId, key.campaignId), eq(landings.runIndex, key.runIndex)));
  return landing && (decodePacket(landing.field) as Field);
}

export async function readImportedField(queries: Queries, campaignId: string): Promise<Field | undefined> {
  const [row] = await queries.select({ field: imports.field }).from(imports).where(eq(imports.campaignId, campaignId));
  return row && (decodePacket(row.field) as Field);
}
