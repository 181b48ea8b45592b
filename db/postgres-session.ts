import pg from 'pg';
import { InputError, messageOf, rootCause, UnavailableError } from '../services/model/errors.ts';
import { withoutSecrets } from '../services/model/log.ts';
import { isPassingFailure } from './database.ts';
import { DeadlineError } from './postgres-deadlines.ts';

const GOODBYE_MS = 1000;

/** So that the server soon notices a coordinator whose machine has vanished, even in the middle of a statement. */
const WATCHFUL_SETTINGS = {
  tcp_keepalives_idle: 10,
  tcp_keepalives_interval: 5,
  tcp_keepalives_count: 3,
  tcp_user_timeout: 60_000,
  client_connection_check_interval: 5000,
};

/** No such host, a missing or unreadable certificate, a failed TLS handshake, and a pooler's refusal. */
const MISTAKE_CODES = /^(ENOTFOUND|EACCES|EISDIR|EPROTO|08P01)$/;

/** Its code makes it a passing failure. */
class OutageError extends UnavailableError {
  readonly code: string = '08001';
}

function isOutage(error: unknown): boolean {
  const { code = '', syscall } = rootCause(error) as NodeJS.ErrnoException;
  // A server that is down leaves no Unix socket, which is not a file that the URL got wrong.
  return code === 'ENOENT' ? syscall === 'connect' : isPassingFailure(error) && !MISTAKE_CODES.test(code);
}

/** A connection that can be ended without the server's help. */
export class Session extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    // The failed query reports a lost connection; with no listener, the event would end the process.
    this.on('error', () => {});
  }

  /** Fails every query with `reason`. pg's own `query_timeout` would leave the connection busy. */
  cut(reason?: Error): void {
    this.connection.stream.destroy(reason);
  }

  /** pg waits for the server to hang up, which a frozen one never does. */
  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    setTimeout(() => this.cut(), GOODBYE_MS).unref();
    return callback ? super.end(callback) : super.end();
  }

  async ask<Row extends pg.QueryResultRow>(text: string, milliseconds: number): Promise<Row[]> {
    const timer = setTimeout(() => this.cut(new DeadlineError('Postgres did not answer', milliseconds)), milliseconds);
    return (await this.query<Row>(text).finally(() => clearTimeout(timer))).rows;
  }

  /** By statement, since poolers refuse settings in the greeting. Those that the server lacks are passed over. */
  async configure(settings: Record<string, number>, milliseconds: number): Promise<void> {
    const rows = Object.entries({ ...WATCHFUL_SETTINGS, ...settings }).map(
      ([name, value]) => `('${name}', '${value}')`,
    );
    await this.ask(
      `do $$ declare wanted record; begin
        for wanted in select * from (values ${rows}) as given (name, value) loop
          begin perform set_config(wanted.name, wanted.value, false);
          exception when undefined_object or invalid_parameter_value then null; end;
        end loop;
      end $$`,
      milliseconds,
    );
  }
}

export function sessionConfig(url: string, connectMs: number): pg.ClientConfig {
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw new InputError('--database-url must look like postgres://USER:PASSWORD@HOST:5432/DATABASE.');
  }
  return {
    connectionString: url,
    application_name: 'ritzscape',
    connectionTimeoutMillis: connectMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

export async function openSession(url: string, connectMs: number): Promise<Session> {
  const config = sessionConfig(url, connectMs);
  let session: Session | undefined;
  try {
    session = new Session(config);
    await session.connect();
    return session;
  } catch (error) {
    session?.cut();
    const message = `Cannot connect to Postgres at ${withoutSecrets(url)}: ${messageOf(error)}. Check that it runs, and that the database and user exist.`;
    throw isOutage(error) ? new OutageError(message) : new UnavailableError(message);
  }
}
