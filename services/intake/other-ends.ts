// On a plateau, the values cannot show whether an end repeats. The problem and the catalog often can.
import { toReduced } from '../functional/reduced.ts';
import { InputError } from '../model/errors.ts';
import { fixedIn, type Problem } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import { imbalanceOf } from './doubts/balance.ts';
import { knownProblemOf } from './known-problems.ts';
import { type ImportPlan, planImport } from './plan-import.ts';
import type { Reading } from './reading/read-field.ts';

/** A cell more or less stretches the interfaces, and leaves a steady field this many times further from balance. */
const STEADIER = 20;

/** Refuses if the ends were only guessed, and the other guess fits better. */
export async function checkOtherEnds(
  reading: Reading,
  planned: ImportPlan,
  options: ImportOptions,
  listProblems: () => Promise<Problem[]>,
): Promise<void> {
  const other = reading.otherEnds?.();
  if (!other || options.asIs) return;
  let rival: ImportPlan;
  try {
    rival = planImport(other.field, { ...options, lengthsSlack: other.lengthsSlack });
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  const imbalance = ({ plan: { problem }, field }: ImportPlan): number =>
    imbalanceOf(fixedIn(problem, field.lengths), toReduced(problem, field));
  const known = await listProblems();
  const [own, others] = [planned, rival].map(imbalance);
  const isSteadier = own > 1e-4 && own > STEADIER * others;
  const isKnown = knownProblemOf(rival, known) && !knownProblemOf(planned, known);
  if (!isSteadier && !isKnown) return;
  const [how, flag, usual] = other.endpoint
    ? ['with', '--endpoint', '--no-endpoint']
    : ['without', '--no-endpoint', '--endpoint'];
  throw new InputError(
    `Its values do not show whether it holds both ends of each axis. Read ${how} them, it ${isSteadier ? 'is a steady state' : 'belongs to a problem in the catalog'}. Give ${flag} if that is right, and otherwise ${usual}.`,
  );
}
