import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import type { Queries } from '../../db/database.ts';

const PATIENCE_MS = 2000;

/** Tells promptly whether the database answers. Callers share one question, so a frozen server gathers no queue. */
export class DatabaseProbe {
  private asking?: Promise<boolean>;

  constructor(private readonly queries: Queries) {}

  answers(): Promise<boolean> {
    this.asking ??= this.ask();
    return this.asking;
  }

  private ask(): Promise<boolean> {
    const answered = this.queries
      .execute(sql`select 1`)
      .then(
        () => true,
        () => false,
      )
      .finally(() => {
        this.asking = undefined;
      });
    return Promise.race([answered, sleep(PATIENCE_MS, false, { ref: false })]);
  }
}
