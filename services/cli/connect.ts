import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RitzscapeClient } from '../api/grpc/client.ts';
import type { ClientOptions } from '../api/grpc/transport.ts';
import { FolderBusyError, FolderLock } from '../coordinator/storage.ts';
import { readFlagFile } from '../queue/flag-file.ts';
import type { Catalog } from '../wire/service.ts';
import type { Host, HostOptions } from './host.ts';
import { type TokenOptions, tokenFrom } from './token.ts';

/** How long to wait for a process that holds the folder but does not answer for it, such as another `list`. */
const PATIENCE_MS = 60_000;

export interface CatalogOptions extends TokenOptions {
  data: string;
  server?: string;
  tls?: boolean;
  tlsCa?: string;
  json?: boolean;
}

export interface Session {
  catalog: Catalog;
  /** Present when this process is the coordinator. */
  host?: Host;
}

export interface Needs extends HostOptions {
  /** Only with this does a missing folder come into being. */
  creates?: boolean;
}

async function openClient(options: ClientOptions): Promise<RitzscapeClient> {
  return new (await import('../api/grpc/client.ts')).RitzscapeClient(options);
}

function serverOf(options: CatalogOptions, address: string): ClientOptions {
  return {
    address,
    token: tokenFrom(options),
    tls: options.tlsCa ? { ca: readFlagFile('--tls-ca', options.tlsCa) } : options.tls,
  };
}

/** The folder's lock, or the way to the process that holds it. */
async function claimFolder(folder: string): Promise<FolderLock | ClientOptions> {
  for (const deadline = performance.now() + PATIENCE_MS; ; await sleep(100)) {
    try {
      return FolderLock.acquire(folder);
    } catch (error) {
      if (!(error instanceof FolderBusyError) || error.holder.host !== hostname() || performance.now() > deadline)
        throw error;
      if (error.holder.endpoint) return error.holder.endpoint;
    }
  }
}

/** Talks to `--server`, or to the process that holds the data folder, or becomes that process. */
export async function withSession<Result>(
  options: CatalogOptions,
  needs: Needs,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const hasFolder = needs.creates || existsSync(options.data);
  const way = options.server
    ? serverOf(options, options.server)
    : hasFolder
      ? await claimFolder(options.data)
      : undefined;
  if (way && !(way instanceof FolderLock)) {
    const client = await openClient(way);
    return work({ catalog: client }).finally(() => client.close());
  }
  try {
    const host = await (await import('./host.ts')).Host.open(way, needs);
    return await work({ catalog: host.coordinator, host }).finally(() => host.close());
  } finally {
    way?.release();
  }
}

export function withCatalog<Result>(
  options: CatalogOptions,
  work: (catalog: Catalog) => Promise<Result>,
): Promise<Result> {
  return withSession(options, {}, ({ catalog }) => work(catalog));
}
