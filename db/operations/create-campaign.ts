import { createHash, randomBytes } from 'node:crypto';
import { problemKey } from '../../services/functional/describe.ts';
import { fullVersion } from '../../services/model/package.ts';
import type { CampaignPlan } from '../../services/model/plan.ts';
import type { Problem } from '../../services/model/problem.ts';
import { jsonOf } from '../../services/model/problem-json.ts';
import { problemsOf, type Scope } from '../../services/model/sweep.ts';
import type { Queries } from '../database.ts';
import { campaigns, problems } from '../schema.ts';

/** The same in every catalog. */
export function problemIdOf(problem: Problem): string {
  return `p-${createHash('sha256').update(problemKey(problem)).digest('hex').slice(0, 16)}`;
}

/** In the order of the sweep. */
export function problemsWithIds(problem: Problem, scope: Scope): { id: string; problem: Problem }[] {
  return problemsOf(problem, scope).map((each) => ({ id: problemIdOf(each), problem: each }));
}

/** From a text that identifies its launch, or else at random. */
export function campaignIdOf(launch?: string): string {
  const bytes = launch === undefined ? randomBytes(5) : createHash('sha256').update(launch).digest().subarray(0, 5);
  return `c-${bytes.toString('hex')}`;
}

/** Writes the campaign and its problems. It has no runs yet. */
export async function createCampaign(
  queries: Queries,
  plan: CampaignPlan,
  id: string = campaignIdOf(),
): Promise<string> {
  const { name, problem, scope, seed, settings } = plan;
  const rows = problemsWithIds(problem, scope).map((each) => ({ id: each.id, definition: jsonOf(each.problem) }));
  await queries.insert(problems).values(rows).onConflictDoNothing();
  await queries.insert(campaigns).values({
    id,
    name,
    status: 'running',
    problemId: rows[0].id,
    scope,
    seed,
    settings,
    version: fullVersion(),
    total: 0,
  });
  return id;
}
