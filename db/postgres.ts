import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { migrate } from 'drizzle-orm/node-postgres/migrator';
import pg from 'pg';
import { InputError, messageOf, UnavailableError } from '../services/model/errors.ts';
import { type Log, withoutSecrets } from '../services/model/log.ts';
import { type Database, MIGRATIONS, type Queries, refuseNewerSchema } from './database.ts';
import { nameOlderStates } from './operations/name-states.ts';
import { leadership } from './schema.ts';

/** "RZSC", as the key of the advisory lock. */
const LOCK_KEY = 0x525a5343;
const SECOND_COORDINATOR = 'Another coordinator is using this database. Stop it, or talk to it with --server.';

function settingsFor(url: string): pg.ClientConfig {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new InputError('--database-url must look like postgres://USER:PASSWORD@HOST:5432/DATABASE.');
  }
  return {
    connectionString: url,
    application_name: 'ritzscape',
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

export async function connectPostgres(url: string): Promise<pg.Client> {
  const settings = settingsFor(url);
  try {
    // The failed query reports a lost connection; with no listener, the event would end the process.
    const client = new pg.Client(settings).on('error', () => {});
    await client.connect();
    return client;
  } catch (error) {
    throw new UnavailableError(
      `Cannot connect to Postgres at ${withoutSecrets(url)}: ${messageOf(error)}. Check that it runs, and that the database and user exist.`,
    );
  }
}

/** A session that holds the coordinator's lock, or nothing if another keeps it for a few seconds. */
async function lockSession(url: string): Promise<pg.Client | undefined> {
  const client = await connectPostgres(url);
  try {
    // So that the server soon notices a coordinator whose machine has vanished.
    await client.query('set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3');
    await client.query(`set lock_timeout = '3s'; select pg_advisory_lock(${LOCK_KEY})`);
    return client;
  } catch (error) {
    await client.end();
    if ((error as pg.DatabaseError).code === '55P03') return undefined;
    throw error;
  }
}

/**
 * A lock keeps a second coordinator from starting. A restart of Postgres drops that lock, so every
 * write also checks that no other has started since. If one has, `onDeposed` is called.
 */
export async function openPostgres(url: string, log: Log, onDeposed: (error: Error) => void): Promise<Database> {
  let session = await lockSession(url);
  if (!session) throw new UnavailableError(SECOND_COORDINATOR);
  const pool = new pg.Pool({ ...settingsFor(url), max: 12 });
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const queries = drizzle(pool);
  let isOpen = true;
  const close = async (): Promise<void> => {
    isOpen = false;
    await Promise.all([pool.end(), session?.end()]);
  };

  let epoch: number;
  try {
    await migrate(queries, MIGRATIONS);
    await refuseNewerSchema(queries);
    await nameOlderStates(queries);
    [{ epoch }] = await queries
      .insert(leadership)
      .values({ id: 1, epoch: 1 })
      .onConflictDoUpdate({ target: leadership.id, set: { epoch: sql`${leadership.epoch} + 1` } })
      .returning();
  } catch (error) {
    await close();
    throw error;
  }

  const depose = (): Error => {
    const error = new UnavailableError('Another coordinator has taken over this database, so this one is stopping.');
    onDeposed(error);
    return error;
  };
  const checkEpoch = async (transaction: Queries): Promise<void> => {
    const [row] = await transaction.select().from(leadership).for('share');
    if (row?.epoch !== epoch) throw depose();
  };
  const relock = async (): Promise<void> => {
    if (isOpen) log.warn({}, 'lost Postgres; reconnecting');
    for (; isOpen; await sleep(500)) {
      try {
        session = await lockSession(url);
        if (!isOpen) return await session?.end();
        session?.once('end', relock);
        // Without the lock, its holder may be this coordinator's own dead session: the epoch decides.
        await checkEpoch(queries).catch(() => {});
        if (session) return log.info({}, 'reconnected to Postgres');
      } catch {}
    }
  };
  session.once('end', relock);

  return {
    queries,
    write: <Result>(work: (transaction: Queries) => Promise<Result>): Promise<Result> =>
      queries.transaction(async (transaction) => {
        await checkEpoch(transaction);
        return work(transaction);
      }),
    tidy: async (): Promise<void> => {},
    close,
  };
}
