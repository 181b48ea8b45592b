import { existsSync, renameSync, rmSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { PGlite, type PGliteOptions } from '@electric-sql/pglite';
import { readTemplate, unpackTemplate } from './template.ts';

/** Postgres zeroes its buffers at every start, and the system caches the files anyway. */
const START_PARAMETERS = [...PGlite.defaultStartParams, '-c', 'shared_buffers=16MB'];

/** How much of a WebAssembly function V8 runs before it optimizes it. The usual one is Node 20's. */
const TIERING_BUDGETS = { usual: 1_800_000, patient: 2_000_000_000 };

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

async function start(dataDir: string | undefined, options: PGliteOptions): Promise<PGlite> {
  if (dataDir) await createOnce(dataDir);
  const template = dataDir ? undefined : readTemplate();
  const loadDataDir = template && new Blob([template]);
  return PGlite.create({ dataDir, loadDataDir, startParams: START_PARAMETERS, ...options });
}

/** Starts Postgres on a data directory, which is made if it is missing, or with none, in memory. */
export async function startPglite(dataDir: string | undefined, options: PGliteOptions): Promise<PGlite> {
  // Optimizing Postgres costs a short command more than running it, and exit waits for the optimizer. A module keeps
  // the budget that it was started with, so the wasm engine is not held back.
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGETS.patient}`);
  try {
    return await start(dataDir, options);
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGETS.usual}`);
  }
}
