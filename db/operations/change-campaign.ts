import { and, eq, sql } from 'drizzle-orm';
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
