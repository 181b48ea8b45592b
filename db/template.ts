// An empty catalog, made by the build, so that a new one is unpacked and need not wait seconds for initdb.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { parseTar } from 'nanotar';
import { packageRoot } from '../services/model/package.ts';
import { MIGRATIONS } from './database.ts';

/** More than a template unpacks to, which spares a copy. */
const CHUNK_BYTES = 2 ** 26;

/** It is named for the migrations that it holds, so a stale one is not found. */
export function templateFile(migrations: typeof MIGRATIONS = MIGRATIONS): string {
  const contents = readMigrationFiles(migrations).map(({ hash, folderMillis }) => [hash, folderMillis]);
  const digest = createHash('sha256').update(JSON.stringify(contents)).digest('hex').slice(0, 12);
  return join(packageRoot, `dist/db/template-${digest}.tar.gz`);
}

/** A tar of a data directory. Undefined if it is missing, stale or damaged: initdb then gives the same catalog. */
export function readTemplate(file: string = templateFile()): Buffer<ArrayBuffer> | undefined {
  try {
    return gunzipSync(readFileSync(file), { chunkSize: CHUNK_BYTES });
  } catch {
    return undefined;
  }
}

export function unpackTemplate(template: Uint8Array, directory: string): void {
  mkdirSync(directory);
  for (const { name, type, data } of parseTar(template)) {
    if (type === 'directory') mkdirSync(join(directory, name));
    else writeFileSync(join(directory, name), data ?? '');
  }
}
