import { and, asc, eq, exists, ne, sql } from 'drizzle-orm';
import type { CampaignPlan } from '../../services/model/plan.ts';
import type { EndedSearch, SearchRecord } from '../../services/model/search-record.ts';
import type { Goal } from '../../services/model/transitions.ts';
import type { Queries } from '../database.ts';
import { campaignStates, runs, states } from '../schema.ts';
import { holdStates } from './keep-sources.ts';

// What a campaign that searches for saddles starts from, and has done.

const isSearched = sql`${runs.origin} = 'searched'`;
const morseIndex = sql<number>`(${states.certificate} ->> 'morseIndex')::int`;

/** Gives a new campaign the states that it sets out from. They then outlast the campaigns that found them. */
export async function takeOverStates(queries: Queries, campaignId: string, { scope }: CampaignPlan): Promise<void> {
  const { goal, following } = scope;
  const named = following ? [following.stateId] : goal?.ends;
  if (named) return holdStates(queries, campaignId, named, 0);
  const { sourceCampaignId, sourceProblemId, lowest, maxIndex } = goal as Goal;
  const isSource = sourceProblemId
    ? eq(states.problemId, sourceProblemId)
    : sql`${states.id} in (select state_id from ${campaignStates} where campaign_id = ${sourceCampaignId})`;
  await queries.execute(sql`
    insert into ${campaignStates} (campaign_id, state_id, hits, visits, first_run, given)
    select ${campaignId}, id, 0, 0, 0, true from (
      select ${states.id}, row_number() over (partition by ${states.problemId}, ${morseIndex} order by ${states.energy}, ${states.id}) as place
      from ${states} where ${isSource} and ${states.stability} <> 'unknown' and ${morseIndex} <= ${maxIndex}::int) as ranked
    where place <= ${lowest}::int`);
}

/** Says why a search that reached a state gives no transition. */
export async function noteDeadEnds(queries: Queries, campaignId: string): Promise<void> {
  await queries.execute(sql`
    update ${runs} set reason = 'it ended on a state of Morse index ' || ${morseIndex} || ', which gives no transition.'
    from ${states}
    where ${runs.campaignId} = ${campaignId} and ${isSearched} and ${runs.reason} is null and ${states.id} = ${runs.stateId}
      and ${morseIndex} <> case ${runs.search} ->> 'kind' when 'between' then 1 when 'downhill' then 0 end`);
}

export async function readSearchRecord(queries: Queries, campaignId: string, problemId: string): Promise<SearchRecord> {
  const otherRuns = queries
    .select()
    .from(runs)
    .where(and(eq(runs.stateId, states.id), eq(runs.campaignId, campaignId), ne(runs.origin, 'searched')));
  const nodes = await queries
    .select({
      id: states.id,
      energy: states.energy,
      morseIndex,
      isUniform: sql<boolean>`${states.morphology} = 'uniform'`,
      isOriginal: sql<boolean>`${campaignStates.given} is true or ${exists(otherRuns)}`,
    })
    .from(campaignStates)
    .innerJoin(states, eq(states.id, campaignStates.stateId))
    .where(and(eq(campaignStates.campaignId, campaignId), eq(states.problemId, problemId)))
    .orderBy(asc(states.energy), asc(states.id));
  const searches = await queries
    .select({ sourceStateId: runs.sourceStateId, search: runs.search, stateId: runs.stateId })
    .from(runs)
    .where(and(eq(runs.campaignId, campaignId), eq(runs.problemId, problemId), isSearched))
    .orderBy(asc(runs.index));
  return { nodes, searches: searches as EndedSearch[] };
}

/** Those of every campaign, each once. */
export async function readPathSearches(queries: Queries, problemId: string): Promise<EndedSearch[]> {
  const rows = await queries
    .selectDistinct({ sourceStateId: runs.sourceStateId, search: runs.search, stateId: runs.stateId })
    .from(runs)
    .where(
      and(
        eq(runs.problemId, problemId),
        isSearched,
        ne(runs.status, 'pending'),
        sql`${runs.search} ->> 'kind' in ('between', 'beside')`,
      ),
    );
  return rows as EndedSearch[];
}
