// Campaigns as clients get them: with the lowest stable state of each of their problems.
import type { Queries } from '../../../db/database.ts';
import { problemsWithIds } from '../../../db/operations/create-campaign.ts';
import { readStandings } from '../../../db/operations/read-lowest.ts';
import { giveWay } from '../../../db/pieces.ts';
import { canDeepen } from '../../input/plan-deepening.ts';
import type { Campaign } from '../../model/catalog.ts';
import type { Lowest } from '../../model/lowest.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { type Standing, weighLowest } from '../../model/standing.ts';
import { isSearch, MAX_SWEEP_POINTS, problemCount } from '../../model/sweep.ts';
import type { Page } from '../../wire/pages.ts';
import type { CampaignFilter } from '../../wire/service.ts';
import { coverageOf } from '../running/planner.ts';
import type { Reader } from './reader.ts';

/** A page of wide sweeps ends early, to stay within the message size that gRPC clients take by default. */
const MOST_PROBLEMS_IN_PAGE = 10 * MAX_SWEEP_POINTS;

export function problemIdsOf({ problem, scope }: Campaign): string[] {
  return problemsWithIds(problemFrom(problem), scope).map(({ id }) => id);
}

/** A search has no starts of its own to add to. */
function remedyFor(campaign: Campaign): Lowest['remedy'] {
  if (isSearch(campaign.scope)) return undefined;
  return canDeepen(campaign) ? 'deepen' : 'extend';
}

/** A statement takes no more problems than one sweep can have, so that others are answered in between. */
async function standingsOf(queries: Queries, problemIds: readonly string[]): Promise<Map<string, Standing>> {
  const [left, standings] = [[...new Set(problemIds)], new Map<string, Standing>()];
  while (left.length > 0) {
    for (const [id, standing] of await readStandings(queries, left.splice(0, MAX_SWEEP_POINTS)))
      standings.set(id, standing);
    if (left.length > 0) await giveWay();
  }
  return standings;
}

async function isCapped(queries: Queries, campaign: Campaign): Promise<boolean> {
  const { untilUnseen, runsEach } = campaign.scope;
  // A problem goes on until its rule is met, so one that falls short has used up its runs.
  if (!untilUnseen || campaign.status !== 'completed' || campaign.runs.total < runsEach) return false;
  return (await coverageOf(queries, campaign)).some(({ unseenChance }) => unseenChance > untilUnseen);
}

async function allWithLowest(queries: Queries, campaigns: readonly Campaign[]): Promise<Campaign[]> {
  const problemIds = campaigns.map(problemIdsOf);
  const standings = await standingsOf(queries, problemIds.flat());
  const capped = await Promise.all(campaigns.map((campaign) => isCapped(queries, campaign)));
  return campaigns.map((campaign, place) => {
    const remedy = remedyFor(campaign);
    const lowest = problemIds[place]
      .map((problemId) => weighLowest(problemId, standings.get(problemId)))
      .map((each) => (remedy && (each.doubt || each.idleHops > 0) ? { ...each, remedy } : each));
    return { ...campaign, lowest, ...(capped[place] && { isCapped: true }) };
  });
}

export async function withLowest(queries: Queries, campaign: Campaign): Promise<Campaign> {
  return (await allWithLowest(queries, [campaign]))[0];
}

export async function campaignsWithLowest(reader: Reader, filter: CampaignFilter = {}): Promise<Page<Campaign>> {
  let page = await reader.campaigns(filter);
  let problems = 0;
  const fitting = page.items.filter(({ scope }) => {
    problems += problemCount(scope);
    return problems <= MOST_PROBLEMS_IN_PAGE;
  });
  if (fitting.length < page.items.length) page = await reader.campaigns({ ...filter, pageSize: fitting.length });
  return { ...page, items: await allWithLowest(reader.queries, page.items) };
}
