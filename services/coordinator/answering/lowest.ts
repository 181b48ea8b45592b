// Campaigns as clients get them: with the lowest stable state of each of their problems.
import type { Queries } from '../../../db/database.ts';
import { problemIdOf } from '../../../db/operations/create-campaign.ts';
import { readStandings } from '../../../db/operations/read-lowest.ts';
import { giveWay } from '../../../db/pieces.ts';
import { canDeepen } from '../../input/plan-deepening.ts';
import type { Campaign } from '../../model/catalog.ts';
import type { Lowest } from '../../model/lowest.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { weighLowest } from '../../model/standing.ts';
import { isSearch, MAX_SWEEP_POINTS, problemCount, problemsOf } from '../../model/sweep.ts';
import type { Page } from '../../wire/pages.ts';
import type { CampaignFilter } from '../../wire/service.ts';
import type { Reader } from './reader.ts';

/** A page of wide sweeps ends early, to stay within the message size that gRPC clients take by default. */
const MOST_PROBLEMS_IN_PAGE = 10 * MAX_SWEEP_POINTS;

export function problemIdsOf({ problem, scope }: Campaign): string[] {
  return problemsOf(problemFrom(problem), scope).map(problemIdOf);
}

/** A search has no starts of its own to add to. */
function remedyFor(campaign: Campaign): Lowest['remedy'] {
  if (isSearch(campaign.scope)) return undefined;
  return canDeepen(campaign) ? 'deepen' : 'extend';
}

export async function withLowest(queries: Queries, campaign: Campaign): Promise<Campaign> {
  const [problemIds, remedy] = [problemIdsOf(campaign), remedyFor(campaign)];
  const standings = await readStandings(queries, problemIds);
  const lowest = problemIds
    .map((problemId) => weighLowest(problemId, standings.get(problemId)))
    .map((each) => (remedy && (each.doubt || each.idleHops > 0) ? { ...each, remedy } : each));
  return { ...campaign, lowest };
}

export async function campaignsWithLowest(reader: Reader, filter: CampaignFilter = {}): Promise<Page<Campaign>> {
  let page = await reader.campaigns(filter);
  let problems = 0;
  const fitting = page.items.filter(({ scope }) => {
    problems += problemCount(scope);
    return problems <= MOST_PROBLEMS_IN_PAGE;
  });
  if (fitting.length < page.items.length) page = await reader.campaigns({ ...filter, pageSize: fitting.length });
  const items: Campaign[] = [];
  for (const campaign of page.items) {
    items.push(await withLowest(reader.queries, campaign));
    await giveWay();
  }
  return { ...page, items };
}
