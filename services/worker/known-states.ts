import { LRUCache } from 'lru-cache';
import { type Candidate, StateIndex } from '../landscape/identity/state-index.ts';
import type { Field, Problem } from '../model/problem.ts';
import type { Bookmark, KnownState, Pursuit, StateSource } from '../model/trail.ts';

const MOST_PROBLEMS = 2000;
const MOST_FIELD_BYTES = 256 * 2 ** 20;

/** What one run may ask of the catalog. Either call rejects if the catalog is out of reach. */
export interface Lookups {
  /** With `after`, the copy is brought up to date first, and only the states beyond that bookmark are given. */
  candidates(
    summary: KnownState['summary'],
    after?: Bookmark,
  ): Promise<{ candidates: Candidate[]; bookmark: Bookmark }>;
  fieldOf(stateId: string): Promise<Field | undefined>;
}

interface Copy {
  index: StateIndex;
  updating?: Promise<void>;
  updatedAt: number;
}

/** A process's copy of the catalog's states, which may be behind. A field comes once, when an energy first calls for it. */
export class KnownStates {
  private readonly copies = new LRUCache<string, Copy>({ max: MOST_PROBLEMS });
  private readonly fields = new LRUCache<string, Field, string>({
    maxSize: MOST_FIELD_BYTES,
    sizeCalculation: ({ values }) => values.byteLength,
    fetchMethod: (_key, _stale, { context }) => this.source.fieldOf(context),
    ignoreFetchAbort: true,
  });

  /** A copy younger than `freshMs` counts as up to date. */
  constructor(
    private readonly source: StateSource,
    private readonly freshMs: number = 0,
  ) {}

  lookupsFor(problem: Problem, { problemId, edition }: Pursuit): Lookups {
    const name = `${edition}/${problemId}`;
    const copy = this.copies.get(name) ?? { index: new StateIndex(problem), updatedAt: Number.NEGATIVE_INFINITY };
    this.copies.set(name, copy);
    return {
      candidates: async (summary, after) => {
        if (after && performance.now() - copy.updatedAt >= this.freshMs) {
          copy.updating ??= this.update(problemId, copy).finally(() => {
            copy.updating = undefined;
          });
          await copy.updating;
        }
        const { index } = copy;
        return { candidates: index.candidates(summary, after ? index.covered(after) : 0), bookmark: index.bookmark() };
      },
      fieldOf: (stateId) => this.fields.fetch(`${edition}/${stateId}`, { context: stateId }),
    };
  }

  private async update(problemId: string, copy: Copy): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const page = await this.source.statesAfter(problemId, copy.index.bookmark());
      if (page.from !== copy.index.states.length) copy.index = new StateIndex(copy.index.problem);
      for (const state of page.states) copy.index.add(state);
      hasMore = page.hasMore;
    }
    copy.updatedAt = performance.now();
  }
}
