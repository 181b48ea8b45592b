import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';

/** Creating an embedded database takes seconds, so most tests copy this one. */
export async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'ritzscape-'));
  await (await openEmbedded(FolderLock.acquire(folder))).close();
  provide('emptyCatalog', folder);
  return () => rmSync(folder, { recursive: true });
}
