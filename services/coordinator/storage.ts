// How the layers below open a catalog. The drivers load only when asked for, since they are slow to import.

import type { Database } from '../../db/database.ts';
import type { FolderLock } from '../../db/folder-lock.ts';
import type { Log } from '../model/log.ts';

export type { Database } from '../../db/database.ts';
export { FolderBusyError, FolderLock } from '../../db/folder-lock.ts';

export async function openEmbedded(lock?: FolderLock): Promise<Database> {
  return (await import('../../db/embedded.ts')).openEmbedded(lock);
}

export async function openPostgres(url: string, log: Log, onDeposed: (error: Error) => void): Promise<Database> {
  return (await import('../../db/postgres.ts')).openPostgres(url, log, onDeposed);
}

/** The server's version. It takes no lock, so it is safe beside a running coordinator. */
export async function probePostgres(url: string): Promise<string> {
  return (await import('../../db/postgres.ts')).probePostgres(url);
}
