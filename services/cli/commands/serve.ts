import { isLoopback } from '../../api/access.ts';
import { serveGrpc } from '../../api/grpc/server.ts';
import { serveDashboard } from '../../api/http/dashboard.ts';
import { Coordinator } from '../../coordinator/coordinator.ts';
import { FolderLock, openEmbedded, openPostgres } from '../../coordinator/storage.ts';
import type { EngineChoice } from '../../model/choices.ts';
import type { Log } from '../../model/log.ts';
import { addon } from '../../native/addon.ts';
import { LocalQueue } from '../../queue/local.ts';
import type { NatsOptions } from '../../queue/nats/connect.ts';
import { NatsQueue } from '../../queue/nats/nats-queue.ts';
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
  logLevel: string;
  json?: boolean;
}

async function openQueue({ natsUrl, ...options }: ServeOptions, log: Log): Promise<JobQueue> {
  if (natsUrl) return NatsQueue.connect({ ...options, natsUrl }, log);
  const queue = new LocalQueue(options.threads ?? defaultThreads(), options.engine);
  log.info({ engine: (await queue.open()).executor.engineName }, 'running jobs in this process');
  return queue;
}

export async function serve(options: ServeOptions): Promise<void> {
  const listener = listenerFrom(options);
  const log = serviceLog('coordinator', options.logLevel);
  // Building the kernels blocks, so it must come before any connection that needs heartbeats.
  const { absence } = addon();
  if (absence) log.warn({}, `The native kernel is not available. ${absence}`);
  const deposed = new AbortController();
  const stopping = AbortSignal.any([interruption(), deposed.signal]);
  const stopped = new Promise((resolve) => stopping.addEventListener('abort', resolve));
  stopping.addEventListener('abort', () => limitStopping(log));
  const lock = options.databaseUrl ? undefined : FolderLock.acquire(options.data);
  const opened: { close(): Promise<void> }[] = [];
  try {
    const database = options.databaseUrl
      ? await openPostgres(options.databaseUrl, log, (error) => deposed.abort(error))
      : await openEmbedded(lock);
    const queue = await openQueue(options, log).catch(async (error) => {
      await database.close();
      throw error;
    });
    const coordinator = await Coordinator.start(database, queue, { log, resumesAll: true });
    opened.push(coordinator);
    if (lock) opened.push(await shareFolder(coordinator, lock, log));
    const grpc = await serveGrpc(coordinator, { ...listener, port: options.grpcPort }, log);
    opened.push(grpc);
    const http = await serveDashboard(coordinator, { ...listener, port: options.httpPort }, log);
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
    for (const part of opened.reverse()) await part.close();
    lock?.release();
  }
  deposed.signal.throwIfAborted();
}
