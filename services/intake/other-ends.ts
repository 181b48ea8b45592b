// On a plateau, the values cannot show whether an end repeats. The catalog sometimes can.
import { InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import type { ImportPlan } from './import-plan.ts';
import { knownProblemOf } from './known-problems.ts';
import { planImport } from './plan-import.ts';
import type { FieldRead } from './reading/read-field.ts';

/** Refuses if the ends were only guessed, and only the other guess belongs to a known problem. */
export async function checkOtherEnds(
  read: FieldRead,
  planned: ImportPlan,
  options: ImportOptions,
  listProblems: () => Promise<Problem[]>,
): Promise<void> {
  if (!read.otherEnds || options.asIs) return;
  const known = await listProblems();
  if (known.length === 0 || knownProblemOf(planned, known)) return;
  const other = read.otherEnds();
  let rival: ImportPlan;
  try {
    rival = planImport(other.field, { ...options, ...read.settled, lengthsSlack: other.lengthsSlack });
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  if (!knownProblemOf(rival, known)) return;
  const [how, flag, usual] = other.endpoint
    ? ['with', '--endpoint', '--no-endpoint']
    : ['without', '--no-endpoint', '--endpoint'];
  throw new InputError(
    `Its values do not show whether it holds both ends of each axis. Read ${how} them, it belongs to a problem in the catalog. Give ${flag} if that is right, and otherwise ${usual}.`,
  );
}
