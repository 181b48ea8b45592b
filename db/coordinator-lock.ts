import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { messageOf, UnavailableError } from '../services/model/errors.ts';
import type { Log } from '../services/model/log.ts';
import { DeadlineError, type Deadlines } from './postgres-deadlines.ts';
import { openSession, type Session } from './postgres-session.ts';
import { PoolerError, refusePooler } from './refuse-pooler.ts';

/** "RZSC", as the key of the advisory lock. */
const LOCK_KEY = 0x525a5343;
const LOCK_WAIT_MS = 3000;
const RETRY_MS = 500;
const BEATS_IN_SILENCE = 10;
const SECOND_COORDINATOR = 'Another coordinator is using this database. Stop it, or talk to it with --server.';

interface LockEvents {
  /** Postgres has frozen or is cut off, so nothing that waits for it will be answered. */
  silence: [reason: Error];
  /** The lock was free or another's for a while, so another coordinator may have started. */
  lapse: [];
}

/** A session that holds the lock, or nothing if another keeps it for a few seconds. */
async function lockSession(url: string, { connect, absence }: Deadlines): Promise<Session | undefined> {
  const session = await openSession(url, connect);
  try {
    await refusePooler(session, url, connect);
    await session.configure({ lock_timeout: LOCK_WAIT_MS, idle_session_timeout: absence }, connect);
    await session.ask(`select pg_advisory_lock(${LOCK_KEY})`, LOCK_WAIT_MS + connect);
    return session;
  } catch (error) {
    await session.end();
    if ((error as pg.DatabaseError).code === '55P03') return undefined;
    throw error;
  }
}

/** Keeps a second coordinator from starting. Its heartbeat tells each side that the other is still there. */
export class CoordinatorLock extends EventEmitter<LockEvents> {
  private session?: Session;
  private heldSince = 0;
  private isOpen = true;

  private constructor(
    private readonly url: string,
    private readonly deadlines: Deadlines,
    private readonly log: Log,
  ) {
    super();
  }

  static async acquire(url: string, deadlines: Deadlines, log: Log): Promise<CoordinatorLock> {
    const session = await lockSession(url, deadlines);
    if (!session) throw new UnavailableError(SECOND_COORDINATOR);
    const lock = new CoordinatorLock(url, deadlines, log);
    lock.hold(session);
    return lock;
  }

  /** For how many milliseconds it has been held without a break. */
  heldFor(): number {
    return this.session ? performance.now() - this.heldSince : 0;
  }

  /** Ends the transactions that an earlier coordinator left open on our tables, whose ids start at 16384. */
  async evictPredecessor(): Promise<void> {
    const ended = await this.session?.ask(
      `select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and usename = session_user and pid <> pg_backend_pid()
        and application_name = current_setting('application_name')
        and pid in (select pid from pg_locks where locktype = 'relation' and relation >= 16384)`,
      this.deadlines.connect,
    );
    if (ended?.length) this.log.warn({ sessions: ended.length }, "ended an earlier coordinator's open transactions");
  }

  async release(): Promise<void> {
    this.isOpen = false;
    await this.session?.end();
  }

  private hold(session: Session): void {
    const { silence } = this.deadlines;
    // Beats are counted, not timed, so that a pause of this process is not blamed on Postgres.
    let unanswered = 0;
    const beat = (): void => {
      if (unanswered++ === 0) {
        session.query('select 1').then(
          () => (unanswered = 0),
          () => session.cut(),
        );
      } else if (unanswered > BEATS_IN_SILENCE) {
        const reason = new DeadlineError('Postgres did not answer', silence);
        session.cut(reason);
        this.emit('silence', reason);
      }
    };
    const heart = setInterval(beat, silence / BEATS_IN_SILENCE).unref();
    this.session = session;
    this.heldSince = performance.now();
    session.once('end', () => {
      clearInterval(heart);
      this.session = undefined;
      void this.regain();
    });
  }

  private async regain(): Promise<void> {
    if (this.isOpen) this.log.warn({}, 'lost Postgres; reconnecting');
    for (let hasNamedPooler = false; this.isOpen; await sleep(RETRY_MS)) {
      try {
        const session = await lockSession(this.url, this.deadlines);
        if (!this.isOpen) return await session?.end();
        // Without the lock, its holder may be this coordinator's own dead session.
        this.emit('lapse');
        if (!session) continue;
        this.hold(session);
        return this.log.info({}, 'reconnected to Postgres');
      } catch (error) {
        if (!(error instanceof PoolerError) || hasNamedPooler) continue;
        hasNamedPooler = true;
        this.log.error({ reason: messageOf(error) }, "cannot take the coordinator's lock");
      }
    }
  }
}
