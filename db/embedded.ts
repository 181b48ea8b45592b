import { existsSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PGlite, types } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';
import { migrate } from 'drizzle-orm/pglite/migrator';
import { type Database, MIGRATIONS, type Queries, refuseNewerSchema } from './database.ts';
import type { FolderLock } from './folder-lock.ts';
import { nameOlderStates } from './operations/name-states.ts';
import { readTemplate, unpackTemplate } from './template.ts';

// PGlite's own bytea codec is ten times slower than Buffer's.
const BYTEA_CODEC = {
  serializers: {
    [types.BYTEA]: (bytes: Uint8Array): string =>
      `\\x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex')}`,
  },
  parsers: { [types.BYTEA]: (hex: string): Buffer => Buffer.from(hex.slice(2), 'hex') },
};

/** Postgres zeroes its buffers at every start, and the system caches the files anyway. */
const START_PARAMETERS = [...PGlite.defaultStartParams, '-c', 'shared_buffers=16MB'];

/** A first start that is killed halfway must not leave something that looks like a database. */
async function createOnce(directory: string): Promise<void> {
  if (existsSync(directory)) return;
  const draft = `${directory}.new`;
  rmSync(draft, { recursive: true, force: true });
  const template = readTemplate();
  if (template) unpackTemplate(template, draft);
  else await (await PGlite.create(draft)).close();
  renameSync(draft, directory);
}

async function startPostgres(lock: FolderLock | undefined): Promise<PGlite> {
  const options = { startParams: START_PARAMETERS, ...BYTEA_CODEC };
  if (!lock) {
    const template = readTemplate();
    return PGlite.create({ ...options, loadDataDir: template && new Blob([template]) });
  }
  const dataDir = resolve(join(lock.folder, 'postgres'));
  await createOnce(dataDir);
  return PGlite.create({ ...options, dataDir });
}

/** Opens the catalog in a locked folder, or with no lock, one in memory. */
export async function openEmbedded(lock?: FolderLock): Promise<Database> {
  const client = await startPostgres(lock);
  const queries = drizzle(client);
  try {
    await migrate(queries, MIGRATIONS);
    await refuseNewerSchema(queries);
    await nameOlderStates(queries);
  } catch (error) {
    await client.close();
    throw error;
  }
  return {
    queries,
    write: <Result>(work: (transaction: Queries) => Promise<Result>): Promise<Result> => queries.transaction(work),
    async tidy(): Promise<void> {
      await client.exec('vacuum analyze landings, runs, campaigns, campaign_states, states');
    },
    close: (): Promise<void> => client.close(),
  };
}
