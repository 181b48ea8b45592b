import type { Queries } from '../../db/database.ts';
import { readStateField, readStates } from '../../db/operations/read-states.ts';
import { fromReduced, toReduced } from '../functional/reduced.ts';
import type { Field, Problem } from '../model/problem.ts';
import { boxOf } from '../model/problem-json.ts';

/** What a continued run starts from: its source's field, at the same place between the phases of the run's own problem. */
export async function continuedField(
  queries: Queries,
  problem: Problem,
  { from, isNegated = false }: { from: string; isNegated?: boolean },
): Promise<Field | undefined> {
  const [source] = (await readStates(queries, { ids: [from] })).items;
  const stored = await readStateField(queries, from);
  if (!source || !stored) return undefined;
  const field = toReduced(boxOf(source), stored);
  return fromReduced(problem, isNegated ? { ...field, values: field.values.map((value) => -value) } : field);
}
