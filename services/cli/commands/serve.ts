import { resolve } from 'node:path';
import { Registry } from 'prom-client';
import { isLoopback } from '../../api/access.ts';
import { serveGrpc } from '../../api/grpc/server.ts';
import { serveDashboard } from '../../api/http/dashboard.ts';
import { type HttpServer, serveHttp } from '../../api/http/server.ts';
import { Coordinator, isPassingFailure } from '../../coordinator/coordinator.ts';
import { type Database, FolderLock, openEmbedded, openPostgres } from '../../coordinator/storage.ts';
import type { EngineChoice } from '../../model/choices.ts';
import type { Log } from '../../model/log.ts';
import { addon } from '../../native/addon.ts';
import { LocalQueue } from '../../queue/local.ts';
import type { NatsOptions } from '../../queue/nats/connect.ts';
import { isNatsOutage, NatsOutageError } from '../../queue/nats/failures.ts';
import { NatsQueue } from '../../queue/nats/nats-queue.ts';
import { outlastOutage, type Patience } from '../../queue/outage.ts';
import type { JobQueue } from '../../queue/queue.ts';
import { defaultThreads } from '../../worker/capacity.ts';
import { shareFolder } from '../host.ts';
import { type ListenOptions, listenerFrom } from '../listener.ts';
import { serviceLog } from '../service-log.ts';
import { interruption, limitStopping } from '../signals.ts';

interface ServeOptions extends ListenOptions, Omit<NatsOptions, 'natsUrl'> {
  data: string;
  databaseUrl?: string;
  natsUrl?: string;
  ackSeconds: number;
  httpPort: number;
  grpcPort: number;
  threads?: number;
  engine?: EngineChoice;
  waitSeconds: number;
  logLevel: string;
  json?: boolean;
}

async function openQueue({ natsUrl, ...options }: ServeOptions, log: Log): Promise<JobQueue> {
  if (natsUrl) return NatsQueue.connect({ ...options, natsUrl }, log);
  const queue = new LocalQueue(options.threads ?? defaultThreads(), options.engine, log);
  log.info({ engine: (await queue.open()).executor.engineName }, 'running jobs in this process');
  return queue;
}

/** Waits a while if Postgres or NATS is away. Gives nothing if `signal` aborts first. */
function startCoordinator(
  openDatabase: () => Promise<Database>,
  options: ServeOptions,
  log: Log,
  signal: AbortSignal,
): Promise<Coordinator | undefined> {
  const deadline = performance.now() + 1000 * options.waitSeconds;
  const patience = (): Omit<Patience, 'isOutage'> => ({ log, signal, seconds: (deadline - performance.now()) / 1000 });
  const start = async (): Promise<Coordinator | undefined> => {
    const database = await openDatabase();
    let queue: JobQueue | undefined;
    try {
      // The database stays open meanwhile, so that its lock keeps out a second coordinator.
      queue = await outlastOutage(() => openQueue(options, log), { ...patience(), isOutage: isNatsOutage });
    } finally {
      if (!queue) await database.close();
    }
    return queue && Coordinator.start(database, queue, { log, resumesAll: true });
  };
  const isOutage = (error: unknown): boolean =>
    error instanceof NatsOutageError || (Boolean(options.databaseUrl) && isPassingFailure(error));
  return outlastOutage(start, { ...patience(), isOutage });
}

/** While it waits for Postgres or NATS, or migrates, it is alive but not ready. If the port is taken, the dashboard says so. */
async function answerProbes(
  options: ServeOptions,
  listener: ReturnType<typeof listenerFrom>,
  log: Log,
): Promise<HttpServer | undefined> {
  if (!options.databaseUrl && !options.natsUrl) return undefined;
  const service = { isReady: (): boolean => false, metrics: new Registry() };
  return serveHttp(service, { ...listener, port: options.httpPort }, log).catch(() => undefined);
}

export async function serve(options: ServeOptions): Promise<void> {
  const listener = listenerFrom(options);
  const log = serviceLog('coordinator', options.logLevel);
  // Building the kernels blocks, so it must come before any connection that needs heartbeats.
  const { absence } = addon();
  if (absence) log.warn({}, `The native kernel is not available. ${absence}`);
  const deposed = new AbortController();
  const stopping = AbortSignal.any([interruption(), deposed.signal]);
  const stopped = new Promise((stop) => stopping.addEventListener('abort', stop));
  stopping.addEventListener('abort', () => limitStopping(log));
  const lock = options.databaseUrl ? undefined : FolderLock.acquire(options.data);
  const opened: { close(): Promise<void> }[] = [];
  let probes: HttpServer | undefined;
  try {
    const { databaseUrl } = options;
    const openDatabase = (): Promise<Database> =>
      databaseUrl ? openPostgres(databaseUrl, log, (error) => deposed.abort(error)) : openEmbedded(lock);
    probes = await answerProbes(options, listener, log);
    const coordinator = await startCoordinator(openDatabase, options, log, stopping);
    if (!coordinator) return deposed.signal.throwIfAborted();
    opened.push(coordinator);
    if (lock) opened.push(await shareFolder(coordinator, lock, log));
    const grpc = await serveGrpc(coordinator, { ...listener, port: options.grpcPort }, log);
    opened.push(grpc);
    await probes?.close();
    probes = undefined;
    const reach = {
      // Only a command on this machine can use its folder.
      ...(lock && isLoopback(listener.host) && { data: resolve(options.data) }),
      grpcPort: Number(grpc.address.split(':').at(-1)),
      natsUrl: options.natsUrl?.replace(/(^|,|\/\/)[^/,]*@/g, '$1'),
    };
    const http = await serveDashboard(coordinator, { ...listener, port: options.httpPort }, log, reach);
    opened.push(http);

    if (!isLoopback(listener.host) && !listener.tls)
      log.warn({}, 'without --tls-cert, the token crosses the network in the clear');
    const addresses = { grpc: grpc.address, http: http.url };
    log.info(addresses, 'serving');
    console.log(options.json ? JSON.stringify(addresses) : `Dashboard: ${http.url}\ngRPC: ${grpc.address}`);
    await stopped;
    log.info({}, 'stopping');
  } finally {
    if (!stopping.aborted) limitStopping(log);
    await probes?.close();
    for (const part of opened.reverse()) await part.close();
    lock?.release();
  }
  deposed.signal.throwIfAborted();
}
