import { join, resolve } from 'node:path';
import { types } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';
import { migrate } from 'drizzle-orm/pglite/migrator';
import { OneAtATime } from '../services/model/one-at-a-time.ts';
import { type Database, MIGRATIONS, type Queries, refuseNewerSchema } from './database.ts';
import type { FolderLock } from './folder-lock.ts';
import { nameOlderStates } from './operations/name-states.ts';
import { giveWay } from './pieces.ts';
import { startPglite } from './start-pglite.ts';
import { Upkeep } from './upkeep.ts';

const NOTICEABLE_MS = 20;

// PGlite's own bytea codec is ten times slower than Buffer's.
const BYTEA_CODEC = {
  serializers: {
    [types.BYTEA]: (bytes: Uint8Array): string =>
      `\\x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex')}`,
  },
  parsers: { [types.BYTEA]: (hex: string): Buffer => Buffer.from(hex.slice(2), 'hex') },
};

/** Opens the catalog in a locked folder, or with no lock, one in memory. */
export async function openEmbedded(lock?: FolderLock): Promise<Database> {
  const client = await startPglite(lock && resolve(join(lock.folder, 'postgres')), BYTEA_CODEC);
  const upkeep = new Upkeep(client);
  const queries = drizzle(client, { logger: { logQuery: (text) => upkeep.noteStatement(text) } });
  try {
    await migrate(queries, MIGRATIONS);
    await refuseNewerSchema(queries);
    await nameOlderStates(queries);
  } catch (error) {
    await client.close();
    throw error;
  }
  // A transaction would keep the one connection from readers, so a snapshot only keeps writes waiting.
  const turns = new OneAtATime();
  return {
    queries,
    async write<Result>(work: (transaction: Queries) => Promise<Result>): Promise<Result> {
      const started = performance.now();
      try {
        return await turns.run(() => queries.transaction(work));
      } finally {
        // PGlite answers without a turn of the event loop, so whatever the caller does next would add to the wait.
        if (performance.now() - started > NOTICEABLE_MS) await giveWay();
        // Work that is rolled back leaves log and dead rows too.
        await upkeep.afterWrite();
      }
    },
    snapshot: (work) => turns.run(() => work(queries)),
    tidy: (): Promise<void> => upkeep.tidy(),
    async close(): Promise<void> {
      await upkeep.finish();
      await client.close();
    },
  };
}
