import { type ConnectionOptions, connect, credsAuthenticator, Events, type NatsConnection } from 'nats';
import { InputError, messageOf, UnavailableError } from '../../model/errors.ts';
import { type Log, withoutSecrets } from '../../model/log.ts';
import { readFlagFile } from '../flag-file.ts';

export interface NatsOptions {
  /** One URL, or several with commas between. It may carry user:password@ or token@. */
  natsUrl: string;
  natsNamespace: string;
  natsCreds?: string;
  natsCa?: string;
  natsCert?: string;
  natsKey?: string;
}

export interface Link {
  connection: NatsConnection;
  /** Fails as soon as the connection drops, where the request itself would wait out its timeout. */
  unlessCut<Result>(request: Promise<Result>): Promise<Result>;
}

function parseServer(text: string): URL {
  const withScheme = text.includes('://') ? text.trim() : `nats://${text.trim()}`;
  const url = URL.canParse(withScheme) ? new URL(withScheme) : undefined;
  if (url?.hostname && ['nats:', 'tls:'].includes(url.protocol)) return url;
  throw new InputError(
    '--nats-url must look like nats://HOST:4222 or tls://USER:PASSWORD@HOST:4222, with special characters %-encoded.',
  );
}

function readText(flag: string, path: string | undefined): string | undefined {
  return path ? readFlagFile(flag, path).toString() : undefined;
}

function connectionOptions(options: NatsOptions): ConnectionOptions {
  if (!/^[\w-]{1,64}$/.test(options.natsNamespace)) {
    throw new InputError('--nats-namespace may hold only letters, digits, "-" and "_", 64 at most.');
  }
  const urls = options.natsUrl.split(',').map(parseServer);
  const [user, pass] = [urls[0].username, urls[0].password].map(decodeURIComponent);
  const creds = readText('--nats-creds', options.natsCreds);
  const tls = {
    ca: readText('--nats-ca', options.natsCa),
    cert: readText('--nats-cert', options.natsCert),
    key: readText('--nats-key', options.natsKey),
  };
  return {
    servers: urls.map((url) => url.host),
    ...(pass ? { user, pass } : { token: user || undefined }),
    authenticator: creds ? credsAuthenticator(Buffer.from(creds)) : undefined,
    tls: urls[0].protocol === 'tls:' || tls.ca || tls.cert ? tls : undefined,
    timeout: 5000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 500,
    pingInterval: 10_000,
  };
}

/** Fails at once if NATS is out of reach, but reconnects for ever once it has been reached. */
export async function connectNats(options: NatsOptions, log: Log): Promise<Link> {
  const settings = connectionOptions(options);
  const connection = await connect(settings).catch((error) => {
    const shown = options.natsUrl.split(',').map(withoutSecrets).join();
    throw new UnavailableError(
      `Cannot connect to NATS at ${shown}: ${messageOf(error)}. Check that "nats-server -js" runs there, and the credentials and TLS flags.`,
    );
  });
  const waiting = new Set<(error: Error) => void>();
  void (async (): Promise<void> => {
    for await (const { type } of connection.status()) {
      if (type === Events.Disconnect) log.warn({}, 'lost NATS; reconnecting');
      else if (type === Events.Reconnect) log.info({}, 'reconnected to NATS');
      else continue;
      for (const reject of waiting) reject(new Error('the connection dropped'));
    }
  })();
  const unlessCut = <Result>(request: Promise<Result>): Promise<Result> =>
    new Promise((resolve, reject) => {
      waiting.add(reject);
      request.then(resolve, reject).finally(() => waiting.delete(reject));
    });
  return { connection, unlessCut };
}
