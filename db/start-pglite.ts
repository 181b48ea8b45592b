import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { PGlite, type PGliteOptions } from '@electric-sql/pglite';
import { DraftFolder, SyncedFolder } from './synced-folder.ts';
import { readTemplate, unpackTemplate } from './template.ts';

const SETTINGS = [
  // Postgres zeroes its buffers at every start, and the system caches the files anyway.
  'shared_buffers=16MB',
  // The default is fdatasync, which Emscripten answers without asking the file system.
  'wal_sync_method=fsync',
  // A checkpoint then deletes old log, and new log takes space only as it is written.
  'wal_recycle=off',
  'wal_init_zero=off',
  // There is no replica, so a table that is rewritten need not pass through the log.
  'wal_level=minimal',
  'max_wal_senders=0',
];

/** PGlite's own, but for -F, which turns fsync off. */
const START_PARAMETERS = [
  ...PGlite.defaultStartParams.filter((parameter) => parameter !== '-F'),
  ...SETTINGS.flatMap((setting) => ['-c', setting]),
];

/** How much of a WebAssembly function V8 runs before it optimizes it. The usual one is Node 20's. */
const TIERING_BUDGETS = { usual: 1_800_000, patient: 2_000_000_000 };

/** A first start that is cut short must not leave something that looks like a database. */
async function create(directory: string, options: PGliteOptions): Promise<PGlite> {
  const draft = `${directory}.new`;
  rmSync(draft, { recursive: true, force: true });
  const template = readTemplate();
  if (template) unpackTemplate(template, draft);
  else await (await PGlite.create(draft)).close();
  const folder = new DraftFolder(draft);
  const client = await PGlite.create({ ...options, fs: folder });
  try {
    await folder.publishAs(directory);
  } catch (error) {
    await client.close();
    throw error;
  }
  return client;
}

function start(dataDir: string | undefined, options: PGliteOptions): Promise<PGlite> {
  if (!dataDir) {
    const template = readTemplate();
    return PGlite.create({ ...options, loadDataDir: template && new Blob([template]) });
  }
  if (!existsSync(dataDir)) return create(dataDir, options);
  // Postgres refuses to start if a power cut left this half written. The folder's own lock does its job.
  rmSync(join(dataDir, 'postmaster.pid'), { force: true });
  return PGlite.create({ ...options, fs: new SyncedFolder(dataDir) });
}

/** Starts Postgres on a data directory, which is made if it is missing, or with none, in memory. */
export async function startPglite(dataDir: string | undefined, options: PGliteOptions): Promise<PGlite> {
  // Optimizing Postgres costs a short command more than running it, and exit waits for the optimizer. A module keeps
  // the budget that it was started with, so the wasm engine is not held back.
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGETS.patient}`);
  try {
    return await start(dataDir, { startParams: START_PARAMETERS, ...options });
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGETS.usual}`);
  }
}
