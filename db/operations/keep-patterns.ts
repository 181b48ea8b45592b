// States that a release stored without reading their patterns.
import { and, asc, eq, not, sql } from 'drizzle-orm';
import { shapeNameOf } from '../../services/functional/describe.ts';
import type { Summary } from '../../services/model/outcomes.ts';
import type { Pattern } from '../../services/model/pattern.ts';
import type { Problem } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import type { Queries } from '../database.ts';
import { problems, statePictures, states } from '../schema.ts';
import { nextVariant } from './name-states.ts';

export interface UnreadState {
  id: string;
  problemId: string;
  shape: string | null;
  summary: Summary;
}

export async function readProblemsWithUnread(queries: Queries): Promise<{ id: string; problem: Problem }[]> {
  const rows = await queries
    .select()
    .from(problems)
    .where(sql`${problems.id} in (select problem_id from ${states} where not is_pattern_read)`);
  return rows.map(({ id, definition }) => ({ id, problem: problemFrom(definition) }));
}

/** In order of discovery, which the numbers in their names follow. */
export function readUnread(queries: Queries, problemId: string, limit: number): Promise<UnreadState[]> {
  return queries
    .select({ id: states.id, problemId: states.problemId, shape: states.shape, summary: states.summary })
    .from(states)
    .where(and(eq(states.problemId, problemId), not(states.isPatternRead)))
    .orderBy(asc(states.serial))
    .limit(limit);
}

/** Renames the state if its pattern is large. It changes nothing if a run has improved the state meanwhile. */
export async function keepPattern(
  queries: Queries,
  problem: Problem,
  { id, problemId, ...old }: UnreadState,
  pattern?: Pattern,
): Promise<void> {
  const summary = { ...old.summary, pattern };
  const shape = shapeNameOf(problem, summary);
  const isRenamed = shape !== old.shape && shape !== shapeNameOf(problem, old.summary);
  await queries
    .update(states)
    .set({
      isPatternRead: true,
      ...(pattern && { summary }),
      ...(isRenamed && { shape, variant: nextVariant(problemId, shape) }),
    })
    .where(and(eq(states.id, id), not(states.isPatternRead)));
  if (pattern?.marks.length) await queries.delete(statePictures).where(eq(statePictures.stateId, id));
}
