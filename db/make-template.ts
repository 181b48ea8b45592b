import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PGlite } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';
import { migrate } from 'drizzle-orm/pglite/migrator';
import { createTar } from 'nanotar';
import { MIGRATIONS } from './database.ts';
import { templateFile } from './template.ts';

/** Sorted, so that a folder comes before its files. */
function tarOf(directory: string): Uint8Array {
  const names = readdirSync(directory, { recursive: true, encoding: 'utf8' }).sort();
  return createTar(
    names.map((name) => {
      const path = join(directory, name);
      return { name: name.replaceAll('\\', '/'), data: statSync(path).isFile() ? readFileSync(path) : undefined };
    }),
  );
}

/** Postgres's own two templates serve only CREATE DATABASE, and are two thirds of the files. */
async function initialize(directory: string): Promise<void> {
  const client = await PGlite.create(directory, {
    startParams: [...PGlite.defaultStartParams, '-c', 'wal_recycle=off'],
  });
  for (const name of ['template0', 'template1']) {
    await client.exec(`alter database ${name} is_template false`);
    await client.exec(`drop database ${name}`);
  }
  // Closing then deletes the megabytes of log that initdb wrote.
  await client.exec('select pg_switch_wal()');
  await client.close();
}

async function hasRows(client: PGlite): Promise<boolean> {
  const { rows } = await client.query(
    `select from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace and pg_relation_size(oid) > 0`,
  );
  return rows.length > 0;
}

/** Makes the template that `readTemplate` reads. */
export async function makeTemplate(
  migrations: typeof MIGRATIONS = MIGRATIONS,
  file: string = templateFile(migrations),
): Promise<void> {
  const directory = mkdtempSync(join(tmpdir(), 'ritzscape-template-'));
  try {
    await initialize(directory);
    const unmigrated = tarOf(directory);
    const client = await PGlite.create(directory);
    await migrate(drizzle(client), migrations);
    // A row that a migration inserts may hold an id or a time, so then each catalog must run the migrations itself.
    const isShareable = !(await hasRows(client));
    await client.close();
    writeFileSync(file, gzipSync(isShareable ? tarOf(directory) : unmigrated));
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
