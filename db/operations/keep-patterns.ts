// States that a release stored without reading their patterns.
import { and, asc, eq, not, sql } from 'drizzle-orm';
import type { Summary } from '../../services/model/outcomes.ts';
import type { Pattern } from '../../services/model/pattern.ts';
import type { Problem } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import type { Queries } from '../database.ts';
import { problems, statePictures, states } from '../schema.ts';

export interface UnreadState {
  id: string;
  summary: Summary;
}

export async function readProblemsWithUnread(queries: Queries): Promise<{ id: string; problem: Problem }[]> {
  const rows = await queries
    .select()
    .from(problems)
    .where(sql`${problems.id} in (select problem_id from ${states} where not is_pattern_read)`);
  return rows.map(({ id, definition }) => ({ id, problem: problemFrom(definition) }));
}

/** In order of discovery. */
export function readUnread(queries: Queries, problemId: string, limit: number): Promise<UnreadState[]> {
  return queries
    .select({ id: states.id, summary: states.summary })
    .from(states)
    .where(and(eq(states.problemId, problemId), not(states.isPatternRead)))
    .orderBy(asc(states.serial))
    .limit(limit);
}

/** The state keeps its name, which users may have cited. It changes nothing if a run has improved the state meanwhile. */
export async function keepPattern(queries: Queries, { id, summary }: UnreadState, pattern?: Pattern): Promise<void> {
  await queries
    .update(states)
    .set({
      isPatternRead: true,
      ...(pattern && { summary: { ...summary, pattern } }),
    })
    .where(and(eq(states.id, id), not(states.isPatternRead)));
  if (pattern?.marks.length) await queries.delete(statePictures).where(eq(statePictures.stateId, id));
}
