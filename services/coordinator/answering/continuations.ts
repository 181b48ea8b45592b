import type { Queries } from '../../../db/database.ts';
import { readFollowRuns, readPoint } from '../../../db/operations/keep-points.ts';
import { readCurves } from '../../landscape/survey/curves.ts';
import type { Campaign } from '../../model/catalog.ts';
import type { Continuation, Following } from '../../model/continuation.ts';
import { ConflictError, NotFoundError } from '../../model/errors.ts';
import type { Field } from '../../model/problem.ts';
import { jsonOf, type ProblemJson, problemFrom, valueIn } from '../../model/problem-json.ts';
import { problemAt } from '../../model/sweep.ts';

export function followingOf({ id, scope: { following } }: Campaign): Following {
  if (following) return following;
  throw new ConflictError(
    `Campaign ${id} follows no state. "ritzscape follow STATE --along NAME=FROM:TO" starts one that does.`,
  );
}

export async function continuationOf(queries: Queries, campaign: Campaign): Promise<Continuation> {
  const following = followingOf(campaign);
  const runs = await readFollowRuns(queries, campaign.id);
  return readCurves(following, valueIn(campaign.problem, following.name), runs).continuation;
}

export async function pointOf(
  queries: Queries,
  campaign: Campaign,
  pointId: string,
): Promise<{ problem: ProblemJson; field: Field }> {
  const [{ name }, point] = [followingOf(campaign), await readPoint(queries, campaign.id, pointId)];
  if (!point) throw new NotFoundError(`Campaign ${campaign.id} has no point ${JSON.stringify(pointId.slice(0, 32))}.`);
  return { problem: jsonOf(problemAt(problemFrom(campaign.problem), { [name]: point.value })), field: point.field };
}
