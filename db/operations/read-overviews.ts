import { and, asc, desc, eq, inArray, isNull, or, sql } from 'drizzle-orm';
import type { CampaignCharts, GalleryProblem, GallerySweep } from '../../services/model/overviews.ts';
import { runId } from '../../services/model/run-names.ts';
import { stateName } from '../../services/model/shape-names.ts';
import type { Origin } from '../../services/model/start.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, imports, problems, runs, states } from '../schema.ts';
import { countFinds, sumSeconds } from './count-endings.ts';
import { isListed } from './read-campaigns.ts';

const FAILURES_SHOWN = 50;

/** Every state in brief, by problem. Those of `alsoStateIds` come whatever the campaign, with the whole catalog's counts. */
export async function readGallery(
  queries: Queries,
  campaignId?: string,
  onlyProblemId?: string,
  alsoStateIds: string[] = [],
): Promise<GalleryProblem[]> {
  const isOwn = campaignId ? eq(campaignStates.campaignId, campaignId) : undefined;
  const counts = queries
    .select({
      stateId: campaignStates.stateId,
      hits: sql<number>`sum(${campaignStates.hits})::int`.as('hits'),
      guidedHits: sql<number>`sum(${campaignStates.guidedHits})::int`.as('guided_hits'),
      firstRun: sql<number>`min(${campaignStates.firstRun})`.as('first_run'),
    })
    .from(campaignStates)
    .where(isOwn && or(isOwn, inArray(campaignStates.stateId, alsoStateIds)))
    .groupBy(campaignStates.stateId)
    .as('counts');
  const ranks = queries
    .select({
      stateId: sql<string>`${states.id}`.as('ranked_id'),
      rank: sql<number>`(row_number() over (partition by ${states.problemId} order by ${states.energy}, ${states.id}))::int`.as(
        'rank',
      ),
    })
    .from(states)
    .where(onlyProblemId ? eq(states.problemId, onlyProblemId) : undefined)
    .as('ranks');
  const rows = await queries
    .select({
      rank: ranks.rank,
      ...{ id: states.id, problemId: states.problemId, energy: states.energy },
      ...{
        morphology: states.morphology,
        stability: states.stability,
        hits: counts.hits,
        guidedHits: counts.guidedHits,
        firstRun: counts.firstRun,
      },
      shape: sql<string>`${states.shape}`,
      variant: sql<number>`${states.variant}`,
      createdAt: states.createdAt,
      revision: sql<number | null>`jsonb_array_length(${states.earlier})`,
    })
    .from(states)
    .innerJoin(counts, eq(counts.stateId, states.id))
    .innerJoin(ranks, eq(ranks.stateId, states.id))
    .where(onlyProblemId ? eq(states.problemId, onlyProblemId) : undefined)
    .orderBy(asc(states.energy), asc(states.id));
  const definitions = await queries
    .select()
    .from(problems)
    .where(onlyProblemId ? eq(problems.id, onlyProblemId) : undefined)
    .orderBy(asc(problems.id));
  const byId = new Map<string, GalleryProblem>(
    definitions.map(({ id, definition }) => [id, { id, problem: definition, states: [] }]),
  );
  for (const { problemId, variant, createdAt, revision, ...card } of rows)
    byId.get(problemId)?.states.push({
      ...card,
      ...{ name: stateName(card.shape, variant), createdAt: createdAt.toISOString() },
      ...(revision && { revision }),
    });
  return [...byId.values()].filter((each) => each.states.length > 0);
}

/** What each campaign covers, or just this one; the newest first. */
export function readScopes(queries: Queries, campaignId?: string): Promise<GallerySweep[]> {
  return queries
    .select({ campaignId: campaigns.id, name: campaigns.name, problem: problems.definition, scope: campaigns.scope })
    .from(campaigns)
    .innerJoin(problems, eq(problems.id, campaigns.problemId))
    .where(and(isListed, campaignId ? eq(campaigns.id, campaignId) : undefined))
    .orderBy(desc(campaigns.createdAt), desc(campaigns.id));
}

export async function readCampaignCharts(queries: Queries, campaignId: string): Promise<CampaignCharts> {
  const [gallery, finds, seconds, failures] = await Promise.all([
    readGallery(queries, campaignId),
    countFinds(queries, campaignId),
    sumSeconds(queries, campaignId),
    queries
      .select({ index: runs.index, status: runs.status, reason: sql<string>`${runs.reason}` })
      .from(runs)
      .where(and(eq(runs.campaignId, campaignId), sql`${runs.status} in ('failed', 'unconverged')`))
      .orderBy(asc(runs.index))
      .limit(FAILURES_SHOWN),
  ]);
  return {
    states: gallery.flatMap((group) => group.states),
    ...{ finds, seconds },
    failures: failures.map((run) => ({ id: runId(campaignId, run.index), ...run })),
  };
}

/** The campaign that reached the state soonest, imports aside, and searches last. The `preferred` one goes first. */
export async function readQuickestFind(
  queries: Queries,
  stateId: string,
  preferred: string = '',
): Promise<{ campaignId: string; firstRun: number; origin: Origin } | undefined> {
  const isSearched = sql<boolean>`${runs.origin} = 'searched'`;
  const [find] = await queries
    .select({ campaignId: campaignStates.campaignId, firstRun: campaignStates.firstRun, origin: runs.origin })
    .from(campaignStates)
    .innerJoin(runs, and(eq(runs.campaignId, campaignStates.campaignId), eq(runs.index, campaignStates.firstRun)))
    .innerJoin(campaigns, and(eq(campaigns.id, campaignStates.campaignId), isListed))
    .leftJoin(imports, and(eq(imports.campaignId, campaignStates.campaignId), eq(imports.name, '')))
    .where(and(eq(campaignStates.stateId, stateId), isNull(imports.campaignId), isNull(campaignStates.given)))
    .orderBy(
      desc(eq(campaignStates.campaignId, preferred)),
      asc(isSearched),
      asc(campaignStates.firstRun),
      asc(campaignStates.campaignId),
    )
    .limit(1);
  return find;
}
