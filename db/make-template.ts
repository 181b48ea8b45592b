import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { PGlite } from '@electric-sql/pglite';
import { drizzle } from 'drizzle-orm/pglite';
import { migrate } from 'drizzle-orm/pglite/migrator';
import { createTar } from 'nanotar';
import { MIGRATIONS } from './database.ts';
import { templateFile } from './template.ts';

const COMPRESSION = { params: { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 24 } };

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
    await (await PGlite.create(directory)).close();
    const unmigrated = tarOf(directory);
    const client = await PGlite.create(directory);
    await migrate(drizzle(client), migrations);
    // A row that a migration inserts may hold an id or a time, so then each catalog must run the migrations itself.
    const isShareable = !(await hasRows(client));
    await client.close();
    writeFileSync(file, brotliCompressSync(isShareable ? tarOf(directory) : unmigrated, COMPRESSION));
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
