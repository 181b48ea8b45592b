// What is found out about a typed energy before any run. A built-in one declares it.
import { describeSymmetries } from '../energy/symmetry/words.ts';
import { isBuiltIn } from '../functional/reduced.ts';
import { describeScales, scalesOf } from '../functional/typed/scales-in-words.ts';
import type { ProblemEntry } from '../model/catalog.ts';
import type { Problem } from '../model/problem.ts';

export function workedOut(problem: Problem): Pick<ProblemEntry, 'scales' | 'symmetries'> {
  return isBuiltIn(problem) ? {} : { scales: scalesOf(problem), symmetries: describeSymmetries(problem) };
}

/** By heading. */
export function workedOutInWords(problem: Problem): Record<string, string> {
  if (isBuiltIn(problem)) return {};
  return { Scales: describeScales(problem), Symmetries: describeSymmetries(problem).join('; ') || 'none' };
}
