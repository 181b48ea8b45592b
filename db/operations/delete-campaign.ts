// A deletion is decided by one short write, which hides the campaign. Its rows then go in pieces, and whatever a crash
// leaves of them goes at the next start.
import { and, between, eq, inArray, sql } from 'drizzle-orm';
import { MAX_SWEEP_POINTS } from '../../services/model/sweep.ts';
import type { Database, Queries } from '../database.ts';
import { inPieces, inRanges } from '../pieces.ts';
import { campaignStates, campaigns, problems, runs, states } from '../schema.ts';
import { sweepPieces } from '../stored-field.ts';
import { DELETING } from './read-campaigns.ts';
import { readExtent } from './read-unwritten.ts';
import { releaseStates } from './release-states.ts';

export async function beginDeleting(queries: Queries, id: string): Promise<void> {
  await queries.update(campaigns).set({ status: DELETING }).where(eq(campaigns.id, id));
}

export async function readDeleting(queries: Queries): Promise<string[]> {
  const rows = await queries.select({ id: campaigns.id }).from(campaigns).where(eq(campaigns.status, DELETING));
  return rows.map(({ id }) => id);
}

async function deleteWithProblems(queries: Queries, id: string): Promise<void> {
  // A campaign that is being launched may share one, and must be seen.
  await queries.execute(sql`lock table ${problems} in share row exclusive mode`);
  await queries.delete(campaigns).where(eq(campaigns.id, id));
  // A sweep's first runs go once round its problems, and a search is among states.
  await queries.execute(sql`
    delete from ${problems} where not exists (select from ${states} where problem_id = problems.id) and id not in (
      select problem_id from ${campaigns}
      union select used.problem_id from ${campaigns}, lateral (
        select distinct problem_id from ${runs}
        where campaign_id = campaigns.id and index between 0 and ${MAX_SWEEP_POINTS - 1}::int) as used)`);
}

/** Also removes the states and the problems that it alone had. Returns how many states went. It may be repeated. */
export async function finishDeleting(database: Database, id: string): Promise<number> {
  const { rows } = await readExtent(database.queries, id);
  await inRanges(rows, { least: 200, most: 4000 }, (first, last) =>
    database.write((queries) =>
      queries.delete(runs).where(and(eq(runs.campaignId, id), between(runs.index, first, last))),
    ),
  );
  let deletedStates = 0;
  await inPieces({ least: 16, most: 500 }, async (size) => {
    const some = await database.queries
      .select({ id: campaignStates.stateId })
      .from(campaignStates)
      .where(eq(campaignStates.campaignId, id))
      .limit(size);
    const ids = some.map((state) => state.id);
    deletedStates += await database.write((queries) =>
      releaseStates(queries, id, inArray(campaignStates.stateId, ids)),
    );
    return ids.length === size;
  });
  await database.write((queries) => deleteWithProblems(queries, id));
  await sweepPieces(database);
  return deletedStates;
}
