// A large wave is stored as its plan, and its runs get their rows only as the campaign comes to them.
import { and, asc, eq, sql } from 'drizzle-orm';
import type { OwnStart } from '../../services/model/own-start.ts';
import type { Field, Problem } from '../../services/model/problem.ts';
import { type PlannedRuns, STARTS, startColumnsOf } from '../../services/model/start.ts';
import { runsFrom, sizeOf } from '../../services/model/wave.ts';
import type { Queries } from '../database.ts';
import { campaigns, imports, problems, runs, waves } from '../schema.ts';
import { packField } from '../stored-field.ts';
import { problemIdOf } from './create-campaign.ts';
import { readFirstStep } from './rewind-campaign.ts';

/** No fewer than a sweep has points, since a campaign's problems are found by the rows of its first runs. */
export const ROWS_AT_ONCE = 1000;

/** A row for each entry, from index `first` on. */
async function insertRuns(queries: Queries, campaignId: string, first: number, entries: PlannedRuns[]): Promise<void> {
  const indexes = new Map<PlannedRuns, number[]>();
  for (const [place, entry] of entries.entries())
    (indexes.get(entry) ?? indexes.set(entry, []).get(entry))?.push(first + place);
  const rows = Array.from(indexes, ([{ problemId, start, warnings }, own]) => ({
    ...{ problemId, warnings, indexes: own, stage: STARTS[start.kind].firstStage },
    ...startColumnsOf(start),
  }));
  const step = await readFirstStep(queries, campaignId);
  await queries.execute(sql`
    insert into ${runs} (campaign_id, index, step, problem_id, stage, origin, source_state_id, source_negated, source_twin, search, guess, own_start, warnings)
    select ${campaignId}, index, ${step}::int, "problemId", stage, origin, "sourceStateId", "sourceNegated", "sourceTwin", search, guess, "ownStart", warnings
    from jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) as (
      "problemId" text, indexes int[], stage text, origin text, "sourceStateId" text, "sourceNegated" boolean,
      "sourceTwin" jsonb, search jsonb, guess jsonb, "ownStart" text, warnings jsonb), unnest(indexes) as index
    order by index`);
}

export async function addRuns(queries: Queries, campaignId: string, planned: readonly PlannedRuns[]): Promise<void> {
  const size = sizeOf(planned);
  const others = planned.flatMap(({ problemId, newProblem }) =>
    newProblem ? [{ id: problemId, definition: newProblem }] : [],
  );
  if (others.length > 0) await queries.insert(problems).values(others).onConflictDoNothing();
  const [{ total, isBehind }] = await queries
    .update(campaigns)
    .set({ total: sql`${campaigns.total} + ${size}` })
    .where(eq(campaigns.id, campaignId))
    .returning({
      total: campaigns.total,
      isBehind: sql<boolean>`exists (select from ${waves} where campaign_id = ${campaignId})`,
    });
  // The rows are always a campaign's first runs, with no gap.
  const [first, written] = [total - size, isBehind ? 0 : Math.min(size, ROWS_AT_ONCE)];
  if (written > 0) await insertRuns(queries, campaignId, first, runsFrom(planned, 0, written));
  if (written < size) await queries.insert(waves).values({ campaignId, first, size, written, planned: [...planned] });
}

/** Makes sure that every run up to this one has its row. Call in a transaction. */
export async function writeRunsUpTo(queries: Queries, campaignId: string, index: number): Promise<void> {
  const isOwn = eq(waves.campaignId, campaignId);
  const due = await queries
    .select()
    .from(waves)
    .where(and(isOwn, sql`${waves.first} + ${waves.written} <= ${index}::int`))
    .orderBy(asc(waves.first));
  for (const { first, size, written, planned } of due) {
    const entries = runsFrom(planned, written, Math.max(ROWS_AT_ONCE, index + 1 - first - written));
    await insertRuns(queries, campaignId, first + written, entries);
    const isWave = and(isOwn, eq(waves.first, first));
    if (written + entries.length === size) await queries.delete(waves).where(isWave);
    else
      await queries
        .update(waves)
        .set({ written: written + entries.length })
        .where(isWave);
  }
}

export async function addImportedRun(
  queries: Queries,
  campaignId: string,
  problem: Problem,
  field: Field,
  warnings: string[],
): Promise<void> {
  const run = { problemId: problemIdOf(problem), ...(warnings.length > 0 && { warnings }) };
  await addRuns(queries, campaignId, [{ ...run, start: { kind: 'imported' } }]);
  await queries.insert(imports).values({ campaignId, field: packField(field) });
}

/** Their runs are planned later, from the campaign's scope. */
export async function keepOwnStarts(queries: Queries, campaignId: string, starts: readonly OwnStart[]): Promise<void> {
  for (const { name, field } of starts)
    await queries.insert(imports).values({ campaignId, name, field: packField(field) });
}
