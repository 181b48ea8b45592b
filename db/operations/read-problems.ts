import { and, asc, eq, sql } from 'drizzle-orm';
import type { ProblemEntry } from '../../services/model/catalog.ts';
import type { Problem } from '../../services/model/problem.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import { type Page, type PageRequest, positionAfter, readPage } from '../../services/wire/pages.ts';
import type { Queries } from '../database.ts';
import { problems, states } from '../schema.ts';

/** By dimension, then by id. */
export function readProblems(queries: Queries, filter: PageRequest & { id?: string }): Promise<Page<ProblemEntry>> {
  const after = positionAfter(filter);
  const dim = sql`(${problems.definition} ->> 'dim')::float8`;
  const read = async (limit: number): Promise<ProblemEntry[]> => {
    const rows = await queries
      .select({
        id: problems.id,
        problem: problems.definition,
        stateCount: sql<number>`count(${states.id})::int`,
        lowestEnergy: sql<number | null>`min(${states.energy})`,
      })
      .from(problems)
      .leftJoin(states, eq(states.problemId, problems.id))
      .where(
        and(
          filter.id === undefined ? undefined : eq(problems.id, filter.id),
          after && sql`(${dim}, ${problems.id}) > (${after[0]}::float8, ${after[1]})`,
        ),
      )
      .groupBy(problems.id)
      .orderBy(dim, asc(problems.id))
      .limit(limit);
    return rows.map((row) => ({ ...row, lowestEnergy: row.lowestEnergy ?? undefined }));
  };
  return readPage(filter, read, ({ problem, id }) => [problem.dim, id]);
}

/** The problems with this one's functional and dimension, by id. */
export async function readKindredProblems(queries: Queries, { energy, domain }: Problem): Promise<Problem[]> {
  const rows = await queries
    .select({ problem: problems.definition })
    .from(problems)
    .where(sql`${problems.definition} @> ${JSON.stringify({ functional: energy.name, dim: domain.dim })}::text::jsonb`)
    .orderBy(asc(problems.id));
  return rows.map(({ problem }) => problemFrom(problem));
}
