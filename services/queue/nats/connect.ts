import type { Socket } from 'node:net';
import { type ConnectionOptions, credsAuthenticator, type NatsConnection } from '@nats-io/nats-core';
import { NatsConnectionImpl, setTransportFactory } from '@nats-io/nats-core/internal';
import { NodeTransport, nodeResolveHost } from '@nats-io/transport-node/lib/node_transport.js';
import { InputError, messageOf } from '../../model/errors.ts';
import { type Log, withoutSecrets } from '../../model/log.ts';
import { readFlagFile } from '../flag-file.ts';
import { explained, NatsOutageError } from './failures.ts';

const PING_MS = 2000;
const MAX_SILENT_SECONDS = 8;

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

/** The library's socket, with a deadline on silence, and closed for certain once it is given up. */
class WatchedTransport extends NodeTransport {
  private isGivenUp = false;

  override async dial(server: { hostname: string; port: number }): Promise<Socket> {
    const socket = await super.dial(server);
    if (!this.isGivenUp) return socket;
    socket.destroy();
    throw new Error('the server answered too late');
  }

  /** Any byte is a sign of life, since a ping can wait behind a large field. Ticks leave out our own pauses. */
  override setupHandlers(): void {
    super.setupHandlers();
    let silentSeconds = 0;
    this.socket?.on('data', () => {
      silentSeconds = 0;
    });
    const watch = setInterval(() => ++silentSeconds > MAX_SILENT_SECONDS && this.disconnect(), 1000).unref();
    void this.closed().then(() => clearInterval(watch));
  }

  /** The library's own first waits for what is unsent, which a frozen server never takes. */
  override disconnect(): void {
    void this.close();
  }

  /** The library's own leaves a socket that has had no greeting open, and that keeps the process from ending. */
  override close(error?: Error): Promise<void> {
    this.isGivenUp = true;
    if (!this.connected) this.socket?.destroy();
    return super.close(error);
  }
}

/** As the library's `connect`, which has no option for the transport. */
function connect(settings: ConnectionOptions): Promise<NatsConnection> {
  setTransportFactory({ factory: () => new WatchedTransport(), dnsResolveFn: nodeResolveHost });
  return NatsConnectionImpl.connect(settings);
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
    // Otherwise two refusals in a row close the connection for good.
    ignoreAuthErrorAbort: true,
    // Pings only make the server speak; the transport judges its silence.
    pingInterval: PING_MS,
    maxPingOut: Number.MAX_SAFE_INTEGER,
  };
}

/** Logs each change once, though the library repeats itself at every refused attempt. */
async function followStatus(connection: NatsConnection, log: Log, onCut: () => void): Promise<void> {
  let isConnected = true;
  let lastError: string | undefined;
  for await (const status of connection.status()) {
    if (status.type === 'error' && status.error.message !== lastError) {
      lastError = status.error.message;
      log.warn({ reason: lastError }, 'NATS answered with an error');
    } else if (status.type === (isConnected ? 'disconnect' : 'reconnect')) {
      isConnected = !isConnected;
      if (isConnected) {
        lastError = undefined;
        log.info({}, 'reconnected to NATS');
      } else log.warn({}, 'lost NATS; reconnecting');
      onCut();
    }
  }
}

/** Fails at once if NATS is out of reach, but reconnects for ever once it has been reached. */
export async function connectNats(options: NatsOptions, log: Log): Promise<Link> {
  const settings = connectionOptions(options);
  const connection = await connect(settings).catch((error) => {
    const shown = options.natsUrl.split(',').map(withoutSecrets).join();
    throw explained(
      error,
      `Cannot connect to NATS at ${shown}: ${messageOf(error)}. Check that "nats-server -js" runs there, and the credentials and TLS flags.`,
    );
  });
  const waiting = new Set<(error: Error) => void>();
  void followStatus(connection, log, () => {
    for (const reject of waiting) reject(new NatsOutageError('the connection dropped'));
  });
  const unlessCut = <Result>(request: Promise<Result>): Promise<Result> =>
    new Promise((resolve, reject) => {
      waiting.add(reject);
      request.then(resolve, reject).finally(() => waiting.delete(reject));
    });
  return { connection, unlessCut };
}
