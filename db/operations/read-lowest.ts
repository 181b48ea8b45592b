// Each problem's lowest stable state in the whole catalog, and the runs that reached it.
import { and, eq, type SQL, sql } from 'drizzle-orm';
import { stateName } from '../../services/model/shape-names.ts';
import type { Reach, Standing } from '../../services/model/standing.ts';
import { rowsOf } from '../archive-format.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, runs, states } from '../schema.ts';
import { isListed } from './read-campaigns.ts';

/** Distinct states can be this close through a symmetry that the box lacks, as with layers shifted between walls. */
const SAME_ENERGY = 1e-8;

/** One parameter, however long the list. */
function listOf(ids: readonly string[]): SQL {
  return sql`(select jsonb_array_elements_text(${JSON.stringify(ids)}::text::jsonb))`;
}

/** Which states count as stable. Nothing is known of a network's stability, so it may lead a list, but starts no run. */
const STABLE = {
  certified: sql`stability in ('minimizer', 'marginal')`,
  presumed: sql`stability <> 'saddle'`,
};

/** A table of each problem's lowest stable states. */
function lowestOf(problemIds: readonly string[], stable: keyof typeof STABLE, count: number): SQL {
  return sql`${listOf(problemIds)} as asked (id) cross join lateral (
    select id, energy, shape, variant from ${states}
    where problem_id = asked.id and ${STABLE[stable]} order by energy, id limit ${count}::int) as lowest`;
}

/** By problem id, lowest first. Problems with no stable state are left out. */
export async function readLowestIds(
  queries: Queries,
  problemIds: readonly string[],
  stable: keyof typeof STABLE,
  count: number,
): Promise<Map<string, string[]>> {
  const rows = await rowsOf<{ problemId: string; ids: string[] }>(
    queries,
    sql`select asked.id as "problemId", jsonb_agg(lowest.id order by energy, lowest.id) as ids
      from ${lowestOf(problemIds, stable, count)} group by asked.id`,
  );
  return new Map(rows.map(({ problemId, ids }) => [problemId, ids]));
}

type LowestRow = Omit<Standing, 'name' | 'reaches'> & { shape: string; variant: number };

function readLowestRows(queries: Queries, problemIds: readonly string[]): Promise<LowestRow[]> {
  return rowsOf(
    queries,
    sql`select asked.id as "problemId", lowest.id as "stateId", energy, shape, variant,
        (select min(energy) from ${states} where problem_id = asked.id) as "leastEnergy",
        (select coalesce(jsonb_agg(id), '[]') from ${states}
          where problem_id = asked.id and id <> lowest.id and ${STABLE.presumed}
            and energy <= lowest.energy + ${SAME_ENERGY}::float8 * abs(lowest.energy)) as "tiedIds"
      from ${lowestOf(problemIds, 'presumed', 1)}`,
  );
}

/** By state, then by campaign. Random starts are counted ahead, since they can be millions. The rest have an index. */
async function readReaches(queries: Queries, rows: readonly LowestRow[]): Promise<Map<string, Map<string, Reach>>> {
  const byState = new Map<string, Map<string, Reach>>();
  for (const { stateId, tiedIds } of rows) {
    // States that tie share one count.
    const byCampaign = new Map<string, Reach>();
    for (const id of [stateId, ...tiedIds]) byState.set(id, byCampaign);
  }
  const stateIds = [...byState.keys()];
  const finders = await queries
    .select({
      ...{ stateId: campaignStates.stateId, campaignId: campaigns.id, seed: campaigns.seed },
      firstRun: campaignStates.firstRun,
      randomHits: sql<number>`${campaignStates.hits} - ${campaignStates.guidedHits}`,
      ended: sql<number>`${campaigns.converged} + ${campaigns.unconverged} + ${campaigns.failed}`,
      scope: campaigns.scope,
    })
    .from(campaignStates)
    .innerJoin(campaigns, and(eq(campaigns.id, campaignStates.campaignId), isListed))
    .where(sql`${campaignStates.stateId} in ${listOf(stateIds)}`);
  const isIdle = sql<boolean>`${runs.origin} = 'hop' and ${runs.sourceStateId} = ${runs.stateId}`;
  const guided = await queries
    .select({
      ...{ stateId: runs.stateId, campaignId: runs.campaignId, origin: runs.origin },
      ...{ isIdle, hits: sql<number>`count(*)::int` },
    })
    .from(runs)
    .where(sql`${runs.origin} <> 'random' and ${runs.stateId} is not null and ${runs.stateId} in ${listOf(stateIds)}`)
    .groupBy(runs.stateId, runs.campaignId, runs.origin, isIdle);
  for (const { stateId, campaignId, randomHits, ...finder } of finders) {
    const reach: Reach = byState.get(stateId)?.get(campaignId) ?? { ...finder, hits: {}, idleHops: 0 };
    byState.get(stateId)?.set(campaignId, reach);
    reach.hits.random = (reach.hits.random ?? 0) + randomHits;
    reach.firstRun = Math.min(reach.firstRun, finder.firstRun);
  }
  for (const { stateId, campaignId, origin, isIdle: isBack, hits } of guided) {
    const reach = byState.get(stateId as string)?.get(campaignId);
    if (reach && isBack) reach.idleHops += hits;
    else if (reach) reach.hits[origin] = (reach.hits[origin] ?? 0) + hits;
  }
  return byState;
}

/** By problem id. */
export async function readStandings(queries: Queries, problemIds: readonly string[]): Promise<Map<string, Standing>> {
  const rows = await readLowestRows(queries, problemIds);
  if (rows.length === 0) return new Map();
  const reaches = await readReaches(queries, rows);
  return new Map(
    rows.map(({ shape, variant, ...row }) => [
      row.problemId,
      { ...row, name: stateName(shape, variant), reaches: [...(reaches.get(row.stateId)?.values() ?? [])] },
    ]),
  );
}

/** By problem id, the stable states that any start but a random one has reached, in any campaign. */
export async function readGuidedFinds(queries: Queries, problemIds: readonly string[]): Promise<Map<string, string[]>> {
  const rows = await queries
    .select({ problemId: states.problemId, ids: sql<string>`string_agg(distinct ${states.id}, ' ')` })
    .from(states)
    .innerJoin(campaignStates, eq(campaignStates.stateId, states.id))
    .where(
      sql`${states.problemId} in ${listOf(problemIds)} and ${STABLE.presumed} and ${campaignStates.guidedHits} > 0`,
    )
    .groupBy(states.problemId);
  return new Map(rows.map(({ problemId, ids }) => [problemId, ids.split(' ')]));
}
