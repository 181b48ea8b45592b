import { and, eq, sql } from 'drizzle-orm';
import type { Scope } from '../../services/model/sweep.ts';
import type { Queries } from '../database.ts';
import { campaigns } from '../schema.ts';

export async function cancelCampaign(queries: Queries, id: string): Promise<void> {
  await queries
    .update(campaigns)
    .set({ status: 'cancelled', finishedAt: sql`now()` })
    .where(and(eq(campaigns.id, id), eq(campaigns.status, 'running')));
}

export async function reopenCampaign(queries: Queries, id: string): Promise<void> {
  await queries
    .update(campaigns)
    .set({ status: 'running', finishedAt: null })
    .where(and(eq(campaigns.id, id), eq(campaigns.status, 'cancelled')));
}

export async function rescopeCampaign(queries: Queries, id: string, scope: Scope): Promise<void> {
  await queries.update(campaigns).set({ scope, status: 'running', finishedAt: null }).where(eq(campaigns.id, id));
}

/** A campaign has failed only if every one of its runs has. */
export async function finishCampaign(queries: Queries, id: string): Promise<void> {
  const status = sql`case when ${campaigns.failed} = ${campaigns.total} and ${campaigns.total} > 0 then 'failed' else 'completed' end`;
  await queries
    .update(campaigns)
    .set({ status, finishedAt: sql`now()` })
    .where(and(eq(campaigns.id, id), eq(campaigns.status, 'running')));
}

/** Holds off other changes to the campaign until the transaction ends. */
export async function lockCampaign(queries: Queries, id: string): Promise<void> {
  await queries.select({ id: campaigns.id }).from(campaigns).where(eq(campaigns.id, id)).for('no key update');
}
