import { LRUCache } from 'lru-cache';
import type { Queries } from '../../../db/database.ts';
import type { Advance, Move } from '../../../db/operations/advance-run.ts';
import { readLandingField } from '../../../db/operations/read-work.ts';
import { type JobKey, jobName } from '../../model/jobs.ts';
import type { Field } from '../../model/problem.ts';

/** The fields of waiting runs. A new state's is needed four times within moments, so the latest are kept at hand. */
export class LandingFields {
  /** By step, so that a field which a later result has replaced is never given out. */
  private readonly recent = new LRUCache<string, Field>({
    maxSize: 4 * 2 ** 20,
    sizeCalculation: ({ values }) => values.byteLength,
  });

  constructor(private readonly queries: Queries) {}

  async read(key: JobKey): Promise<Field | undefined> {
    return this.recent.get(jobName(key)) ?? readLandingField(this.queries, key);
  }

  /** Call once a move has been written. */
  follow({ key, transition }: Move, advance: Advance): void {
    const field = ('landing' in transition && transition.landing?.field) || this.recent.get(jobName(key));
    this.recent.delete(jobName(key));
    if (field && advance === 'advanced') this.recent.set(jobName({ ...key, step: key.step + 1 }), field);
  }
}
