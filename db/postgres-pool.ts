import type { ExtractTablesWithRelations } from 'drizzle-orm';
import { type NodePgClient, NodePgDatabase, NodePgSession, NodePgTransaction } from 'drizzle-orm/node-postgres';
import { PgDialect } from 'drizzle-orm/pg-core';
import pg from 'pg';
import { DeadlineError, type WorkDeadlines } from './postgres-deadlines.ts';
import { Session, sessionConfig } from './postgres-session.ts';

type NoSchema = Record<string, never>;
type NoTables = ExtractTablesWithRelations<NoSchema>;
type Transaction = NodePgTransaction<NoSchema, NoTables>;
type Send = (query: pg.QueryConfig, values?: unknown[]) => Promise<pg.QueryResult>;

const DIALECT = new PgDialect();

/** Outside its own `transaction`, which is not used, drizzle asks nothing of a client but `query`. */
function drizzleSession(query: Send): NodePgSession<NoSchema, NoTables> {
  return new NodePgSession({ query } as unknown as NodePgClient, DIALECT, undefined);
}

/** Connections that are lent for a limited time. Every way out of a loan frees its slot. */
export class Pool {
  readonly queries: NodePgDatabase;
  private readonly pool: pg.Pool;
  /** How to end each loan early. */
  private readonly loans = new Set<(reason: Error) => void>();
  private readonly configured = new WeakSet<Session>();
  private lentAt = performance.now();

  constructor(
    url: string,
    private readonly size: number,
    private readonly connectMs: number,
    private readonly deadlines: WorkDeadlines,
  ) {
    this.pool = new pg.Pool({ ...sessionConfig(url, connectMs), max: size, Client: Session }).on('error', () => {});
    const session = drizzleSession((query, values) => this.lend((lent) => lent.query(query, values)));
    // drizzle's own keeps the slot for good if `begin` fails, and hides the cause if `rollback` does.
    session.transaction = (work, config) =>
      this.transaction(
        (lent) => lent.query('begin'),
        async (transaction) => {
          if (config) await transaction.setTransaction(config);
          return work(transaction);
        },
      );
    this.queries = new NodePgDatabase(DIALECT, session, undefined);
  }

  /** `begin` must open the transaction, and may do more in the same round trip. */
  transaction<Result>(
    begin: (session: Session) => Promise<unknown>,
    work: (transaction: Transaction) => Promise<Result>,
  ): Promise<Result> {
    return this.lend(async (session) => {
      let isOver = false;
      // A straggler must not run on a connection that has gone on to other work.
      const send: Send = (query, values) =>
        isOver ? Promise.reject(new Error('The transaction is over.')) : session.query(query, values);
      try {
        await begin(session);
        const result = await work(new NodePgTransaction(DIALECT, drizzleSession(send), undefined));
        isOver = true;
        await session.query('commit');
        return result;
      } finally {
        isOver = true;
      }
    });
  }

  /** For how many milliseconds every slot has been taken, with none changing hands. */
  starvedFor(): number {
    return this.loans.size < this.size ? 0 : performance.now() - this.lentAt;
  }

  /** Fails all work in hand. */
  recall(reason: Error): void {
    for (const end of this.loans) end(reason);
  }

  async close(): Promise<void> {
    const ended = this.pool.end();
    this.recall(new Error('Connection terminated, since the coordinator is stopping'));
    await ended;
  }

  /** A connection on which anything failed is dropped, which also rolls its transaction back. */
  private async lend<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const session = (await this.pool.connect()) as Session & pg.PoolClient;
    const { whole } = this.deadlines;
    let end!: (reason: Error) => void;
    const ended = new Promise<never>((_, reject) => {
      end = (reason: Error): void => {
        reject(reason);
        session.cut(reason);
      };
    });
    const timer = setTimeout(() => end(new DeadlineError('Postgres did not finish the work', whole)), whole);
    // Between statements, this event alone carries the server's reason for hanging up.
    session.on('error', end);
    this.loans.add(end);
    this.lentAt = performance.now();
    let hasFailed = true;
    try {
      const result = await Promise.race([ended, this.configure(session).then(() => work(session))]);
      hasFailed = false;
      return result;
    } finally {
      clearTimeout(timer);
      session.off('error', end);
      this.loans.delete(end);
      session.release(hasFailed);
    }
  }

  private async configure(session: Session): Promise<void> {
    if (this.configured.has(session)) return;
    const { lock, statement, pause } = this.deadlines;
    await session.configure(
      { lock_timeout: lock, statement_timeout: statement, idle_in_transaction_session_timeout: pause },
      this.connectMs,
    );
    this.configured.add(session);
  }
}
