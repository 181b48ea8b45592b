import { eq, sql } from 'drizzle-orm';
import type { Field, Problem } from '../../services/model/problem.ts';
import { type PlannedRuns, STARTS, startColumnsOf } from '../../services/model/start.ts';
import { encodePacket } from '../../services/wire/packet.ts';
import type { Queries } from '../database.ts';
import { campaigns, imports, runs } from '../schema.ts';
import { problemIdOf } from './create-campaign.ts';

/** The entries take turns, so that a sweep fills in evenly. */
export async function addRuns(
  queries: Queries,
  campaignId: string,
  planned: readonly (PlannedRuns & { warnings?: string[] })[],
): Promise<void> {
  const rows = planned.map(({ start, count = 1, ...rest }) => ({
    ...{ ...rest, count, stage: STARTS[start.kind].firstStage },
    ...startColumnsOf(start),
  }));
  const added = rows.reduce((sum, { count }) => sum + count, 0);
  const [{ total }] = await queries
    .update(campaigns)
    .set({ total: sql`${campaigns.total} + ${added}` })
    .where(eq(campaigns.id, campaignId))
    .returning({ total: campaigns.total });
  await queries.execute(sql`
    insert into ${runs} (campaign_id, index, problem_id, stage, origin, source_state_id, source_negated, search, warnings)
    select ${campaignId}, ${total - added}::int - 1 + row_number() over (order by turn, ordinality),
      "problemId", stage, origin, "sourceStateId", "sourceNegated", search, warnings
    from rows from (jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) as (
      "problemId" text, count int, stage text, origin text, "sourceStateId" text, "sourceNegated" boolean,
      search jsonb, warnings jsonb)) with ordinality, generate_series(1, count) as turn`);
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
  await queries.insert(imports).values({ campaignId, field: encodePacket(field) });
}
