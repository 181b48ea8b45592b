import { UnavailableError } from '../services/model/errors.ts';
import { withoutSecrets } from '../services/model/log.ts';
import { openSession, type Session } from './postgres-session.ts';

const ROUNDS = 3;

export class PoolerError extends UnavailableError {
  constructor(url: string) {
    super(
      `${withoutSecrets(url)} is a connection pooler in transaction or statement mode, such as PgBouncer. ` +
        'The lock that keeps out a second coordinator needs a session of its own. ' +
        'Connect to Postgres directly, or set pool_mode = session.',
    );
  }
}

/**
 * A pooler that hands out its servers in turn moves one client between them, and one that reuses the latest gives two
 * clients the same. Call it before anything is set or locked, which would stay behind on the pooler's server.
 */
export async function refusePooler(session: Session, url: string, milliseconds: number): Promise<void> {
  const backendOf = async (each: Session): Promise<number> =>
    (await each.ask<{ pid: number }>('select pg_backend_pid() as pid', milliseconds))[0].pid;
  const other = await openSession(url, milliseconds);
  try {
    const own = await backendOf(session);
    for (let round = 0; round < ROUNDS; round++) {
      if ((await backendOf(session)) !== own || (await backendOf(other)) === own) throw new PoolerError(url);
    }
  } finally {
    await other.end();
  }
}
