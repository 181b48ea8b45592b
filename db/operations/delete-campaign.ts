import { and, eq, notExists, sql } from 'drizzle-orm';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, problems, runs, states } from '../schema.ts';

/** Also removes the states and the problem that it alone had. Returns how many states went. */
export async function deleteCampaign(queries: Queries, id: string): Promise<number> {
  const reached = await queries.delete(campaignStates).where(eq(campaignStates.campaignId, id)).returning();
  await queries.delete(campaigns).where(eq(campaigns.id, id));
  const deleted = await queries
    .delete(states)
    .where(
      and(
        sql`${states.id} = any(${`{${reached.map(({ stateId }) => stateId)}}`}::text[])`,
        notExists(queries.select().from(campaignStates).where(eq(campaignStates.stateId, states.id))),
      ),
    )
    .returning({ id: states.id });
  const unusedBy = (table: typeof states | typeof campaigns | typeof runs): ReturnType<typeof notExists> =>
    notExists(queries.select().from(table).where(eq(table.problemId, problems.id)));
  await queries.delete(problems).where(and(unusedBy(states), unusedBy(campaigns), unusedBy(runs)));
  return deleted.length;
}
