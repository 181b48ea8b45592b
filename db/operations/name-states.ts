import { and, asc, eq, isNull, type SQL, sql } from 'drizzle-orm';
import { describeShape } from '../../services/functional/describe.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import type { Queries } from '../database.ts';
import { problems, states } from '../schema.ts';

/** The next free number for a shape in a problem. The unique index has the last word. */
function nextVariant(problemId: string, shape: string): SQL<number> {
  return sql`(select coalesce(max(${states.variant}), 0) + 1 from ${states} where ${and(eq(states.problemId, problemId), eq(states.shape, shape))})`;
}

/** Names, in order of discovery, the states of a catalog or archive that did not store names. Safe to repeat. */
export async function nameOlderStates(queries: Queries): Promise<void> {
  const unnamed = await queries
    .select({ id: states.id, problemId: states.problemId, problem: problems.definition, summary: states.summary })
    .from(states)
    .innerJoin(problems, eq(problems.id, states.problemId))
    .where(isNull(states.shape))
    .orderBy(asc(states.serial));
  for (const { id, problemId, problem, summary } of unnamed) {
    const shape = describeShape(problemFrom(problem), summary.topology);
    await queries
      .update(states)
      .set({ shape, variant: nextVariant(problemId, shape) })
      .where(eq(states.id, id));
  }
}
