import type { Queries } from '../../db/database.ts';
import { readStateField, readStates } from '../../db/operations/read-states.ts';
import { turnField } from '../field/symmetry.ts';
import { fromReduced, reduce, toReduced } from '../functional/reduced.ts';
import type { Alignment } from '../model/outcomes.ts';
import { type Field, type Problem, placedIn } from '../model/problem.ts';
import { boxOf } from '../model/problem-json.ts';

/** What a continued run starts from: its source's field, at the same place between the phases of the run's own problem. */
export async function continuedField(
  queries: Queries,
  problem: Problem,
  { from, isNegated = false, twin }: { from: string; isNegated?: boolean; twin?: Alignment },
): Promise<Field | undefined> {
  const [source] = (await readStates(queries, { ids: [from] })).items;
  const stored = await readStateField(queries, from);
  if (!source || !stored) return undefined;
  const cells = twin?.shift.map((each, axis) => Math.round(each * stored.shape[twin.order[axis]]));
  const turned = twin ? turnField(placedIn(boxOf(source), stored), twin, cells) : stored;
  // Phases can come and go from one point to the next, and then the scales jump though the states do not.
  if (reduce(problem).general || reduce(boxOf(source)).general) return placedIn(problem, turned);
  const field = toReduced(boxOf(source), turned);
  return fromReduced(problem, isNegated ? { ...field, values: field.values.map((value) => -value) } : field);
}
