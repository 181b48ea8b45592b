import { sql } from 'drizzle-orm';
import { migrate } from 'drizzle-orm/node-postgres/migrator';
import type pg from 'pg';
import { rootCause, UnavailableError } from '../services/model/errors.ts';
import type { Log } from '../services/model/log.ts';
import { CoordinatorLock } from './coordinator-lock.ts';
import { type Database, MIGRATIONS, type Pace, type Queries, refuseNewerSchema } from './database.ts';
import { nameOlderStates } from './operations/name-states.ts';
import { DEADLINES, type Deadlines } from './postgres-deadlines.ts';
import { Pool } from './postgres-pool.ts';
import { openSession, type Session } from './postgres-session.ts';
import { refusePooler } from './refuse-pooler.ts';
import { leadership } from './schema.ts';

/** Long work has a pool of its own, so that it cannot starve the campaigns. */
const POOL_SIZES: Record<Pace, number> = { usual: 12, long: 4 };
const TAKEOVER_TRIES = 6;

/** The server's version. It takes no lock, so it is safe beside a running coordinator. */
export async function probePostgres(url: string): Promise<string> {
  const session = await openSession(url, DEADLINES.connect);
  try {
    await refusePooler(session, url, DEADLINES.connect);
    return (await session.ask<{ server_version: string }>('show server_version', DEADLINES.connect))[0].server_version;
  } finally {
    await session.end();
  }
}

/** Brings the tables up to date, and returns this coordinator's epoch. */
async function takeOver(lock: CoordinatorLock, { queries }: Pool, log: Log): Promise<number> {
  for (let tries = 0; tries < TAKEOVER_TRIES; tries++) {
    try {
      await lock.evictPredecessor();
      await migrate(queries, MIGRATIONS);
      await refuseNewerSchema(queries);
      await nameOlderStates(queries);
      const [{ epoch }] = await queries
        .insert(leadership)
        .values({ id: 1, epoch: 1 })
        .onConflictDoUpdate({ target: leadership.id, set: { epoch: sql`${leadership.epoch} + 1` } })
        .returning();
      return epoch;
    } catch (error) {
      if ((rootCause(error) as pg.DatabaseError).code !== '55P03') throw error;
      log.warn({}, 'another session has locked the catalog; waiting');
    }
  }
  throw new UnavailableError(
    "Another session keeps the catalog's tables locked. Find it in pg_stat_activity, and end it or let it finish.",
  );
}

/**
 * A lock keeps a second coordinator from starting. A restart of Postgres drops that lock, so every
 * write also checks that no other has started since. If one has, `onDeposed` is called.
 */
export async function openPostgres(
  url: string,
  log: Log,
  onDeposed: (error: Error) => void,
  deadlines: Deadlines = DEADLINES,
): Promise<Database> {
  const lock = await CoordinatorLock.acquire(url, deadlines, log);
  const poolFor = (pace: Pace): Pool => new Pool(url, POOL_SIZES[pace], deadlines.connect, deadlines[pace]);
  const pools = { usual: poolFor('usual'), long: poolFor('long') };
  lock.on('silence', (reason) => {
    for (const pool of Object.values(pools)) pool.recall(reason);
  });
  const close = async (): Promise<void> => {
    await Promise.all([pools.usual.close(), pools.long.close(), lock.release()]);
  };
  const epoch = await takeOver(lock, pools.long, log).catch(async (error) => {
    await close();
    throw error;
  });

  const beginAsLeader = async (session: Session): Promise<void> => {
    // Two statements in one round trip, which pg answers with a result for each.
    const results = await session.query('begin; select epoch from leadership for share');
    if ((results as unknown as pg.QueryResult[])[1].rows[0]?.epoch === epoch) return;
    const error = new UnavailableError('Another coordinator has taken over this database, so this one is stopping.');
    onDeposed(error);
    throw error;
  };
  const write = <Result>(work: (transaction: Queries) => Promise<Result>, pace: Pace = 'usual'): Promise<Result> =>
    pools[pace].transaction(beginAsLeader, work);
  lock.on('lapse', () => write(async () => {}).catch(() => {}));

  return {
    queries: pools.usual.queries,
    longQueries: pools.long.queries,
    write,
    snapshot: (work) => pools.long.queries.transaction(work, { isolationLevel: 'repeatable read' }),
    whyStuck(): string | undefined {
      // Time in which Postgres was away does not count: a restart would not mend that.
      const starved = Math.min(pools.usual.starvedFor(), lock.heldFor());
      if (starved < deadlines.starvation) return undefined;
      return `Postgres answers, but all ${POOL_SIZES.usual} connections to it have been held for ${Math.round(starved / 1000)} s.`;
    },
    tidy: async (): Promise<void> => {},
    close,
  };
}
