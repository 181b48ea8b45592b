// What is found out about a typed energy before any run. A built-in one declares it.
import { isBuiltIn } from '../functional/reduced.ts';
import { describeScales, scalesOf } from '../functional/typed/scales-in-words.ts';
import type { ProblemEntry } from '../model/catalog.ts';
import type { Problem } from '../model/problem.ts';

export function workedOut(problem: Problem): Pick<ProblemEntry, 'scales' | 'symmetries'> {
  return isBuiltIn(problem) ? {} : { scales: scalesOf(problem) };
}

/** By heading. */
export function workedOutInWords(problem: Problem): Record<string, string> {
  return isBuiltIn(problem) ? {} : { Scales: describeScales(problem) };
}
