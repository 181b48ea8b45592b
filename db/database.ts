import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core';
import { rootCause, UnavailableError } from '../services/model/errors.ts';
import { packageRoot } from '../services/model/package.ts';

/** A connection or a transaction, on either driver. */
export type Queries = PgDatabase<PgQueryResultHKT>;

/** Work is `long` if its time grows with a campaign or the catalog. It then has hours where the usual has minutes. */
export type Pace = 'usual' | 'long';

export interface Database {
  readonly queries: Queries;
  /** For long reads, where `queries` has deadlines that they would miss. */
  readonly longQueries?: Queries;
  /** Runs `work` in one transaction. Every change to the catalog goes through here. */
  write<Result>(work: (transaction: Queries) => Promise<Result>, pace?: Pace): Promise<Result>;
  /** Runs `work`, which only reads, on the catalog as it is at one moment. Others can read meanwhile. */
  snapshot<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result>;
  /** Why it cannot be used although its server answers, if that is so. */
  whyStuck?(): string | undefined;
  /** Reclaims the space of deleted rows, where no server does so by itself. */
  tidy(): Promise<void>;
  close(): Promise<void>;
}

export const MIGRATIONS: { migrationsFolder: string } = { migrationsFolder: join(packageRoot, 'db/migrations') };

/** Call after migrating: an older program must not write to tables that it does not know. */
export async function refuseNewerSchema(queries: Queries): Promise<void> {
  const [{ applied }] = await queries
    .select({ applied: sql<number>`count(*)::int` })
    .from(sql`drizzle.__drizzle_migrations`);
  if (applied > readMigrationFiles(MIGRATIONS).length) {
    throw new UnavailableError(
      'This catalog was last opened by a newer Ritzscape. Upgrade to open it; nothing was changed.',
    );
  }
}

/** Lost connections, a restarting or full server, deadlocks, missed deadlines, and a row deleted from under a write. */
const PASSING_CODES = /^(E(?!RR_)[A-Z_]{4,}|08...|53...|57P..|40...|55P03|57014|25P0[34]|23503|25006)$/;
/** pg gives these no code. */
const PASSING_MESSAGES = /connection (terminated|error)|timeout (exceeded|expired)|not queryable/i;

/** Whether the same work may succeed if it is tried again. */
export function isPassingFailure(error: unknown): boolean {
  const { code, message } = (rootCause(error) ?? {}) as { code?: unknown; message?: string };
  return PASSING_CODES.test(String(code)) || PASSING_MESSAGES.test(message ?? '');
}
