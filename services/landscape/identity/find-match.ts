import type { Field, Problem } from '../../model/problem.ts';
import type { Aligned } from './distance.ts';
import type { Candidate } from './state-index.ts';

export interface Comparison {
  problem: Problem;
  field: Field;
  edition: string;
  candidates: Candidate[];
  /** That of the first candidate, once it has been asked for. */
  firstField?: Field;
}

export type Verdict = { match?: Partial<Aligned> & { id: string } } | { needs: string };

/** Fetches a candidate's field only when `compare` asks for it. One that has gone from the catalog is passed over. */
export async function findMatch(
  comparison: Comparison,
  compare: (comparison: Comparison) => Verdict | Promise<Verdict>,
  fieldOf: (stateId: string) => Promise<Field | undefined>,
): Promise<(Partial<Aligned> & Pick<Candidate, 'id' | 'isSaddle'>) | undefined> {
  let { candidates, firstField } = comparison;
  while (candidates.length > 0) {
    const verdict = await compare({ ...comparison, candidates, firstField });
    if (!('needs' in verdict)) {
      const { match } = verdict;
      return match && { ...match, isSaddle: candidates.some(({ id, isSaddle }) => id === match.id && isSaddle) };
    }
    firstField = await fieldOf(verdict.needs);
    candidates = candidates.slice(candidates.findIndex(({ id }) => id === verdict.needs) + (firstField ? 0 : 1));
  }
  return undefined;
}
