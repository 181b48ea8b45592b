import { createHash, randomBytes } from 'node:crypto';
import { sql } from 'drizzle-orm';
import type { CampaignPlan } from '../../services/model/campaign.ts';
import type { Problem } from '../../services/model/problem.ts';
import type { Queries } from '../database.ts';
import { campaigns, problems, runs } from '../schema.ts';

/** The same in every catalog. */
export function problemIdOf({ functional, epsilon, mass, lengths }: Problem): string {
  return `p-${createHash('sha256').update(`${functional}/${epsilon}/${mass}/${lengths}`).digest('hex').slice(0, 16)}`;
}

/** Writes the campaign and every run that it owes. */
export async function createCampaign(queries: Queries, plan: CampaignPlan): Promise<string> {
  const { name, problem, seed, settings, runs: total } = plan;
  const id = `c-${randomBytes(5).toString('hex')}`;
  const problemId = problemIdOf(problem);
  await queries.insert(problems).values({ id: problemId, definition: problem }).onConflictDoNothing();
  await queries.insert(campaigns).values({ id, name, status: 'running', problemId, seed, settings, total });
  await queries.execute(sql`
    insert into ${runs} (campaign_id, index, problem_id)
    select ${id}, generate_series(0, ${total - 1}::int), ${problemId}`);
  return id;
}
