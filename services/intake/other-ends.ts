// On a plateau, the values cannot show whether an end repeats. The catalog sometimes can.
import { InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import type { ImportPlan } from './import-plan.ts';
import { knownProblemOf, refuseKnownRival } from './known-problems.ts';
import { planImport } from './plan-import.ts';
import type { FieldRead } from './reading/read-field.ts';

export function rivalOf(read: FieldRead, options: ImportOptions): ImportPlan['rival'] {
  if (!read.otherEnds || options.asIs) return undefined;
  const { field, lengthsSlack, endpoint } = read.otherEnds();
  try {
    const { plan, slack } = planImport(field, { ...options, ...read.settled, lengthsSlack });
    return { plan, slack, endpoint };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** For a client that has read a file itself. It asks the catalog only where there is a doubt. */
export async function checkOtherEnds(
  read: FieldRead,
  planned: ImportPlan,
  options: ImportOptions,
  listProblems: () => Promise<Problem[]>,
): Promise<void> {
  if (!read.otherEnds || options.asIs) return;
  const known = await listProblems();
  if (known.length > 0 && !knownProblemOf(planned, known))
    refuseKnownRival({ ...planned, rival: rivalOf(read, options) }, known);
}
