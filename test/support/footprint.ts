import { randomBytes } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { scratchFolder } from './processes.ts';

/** A new catalog with a table of 2 MB rows, and the megabytes that its log and its tables have gained. */
export async function weighedCatalog() {
  const folder = scratchFolder();
  const database = await openEmbedded(FolderLock.acquire(folder));
  await database.write((queries) => queries.execute('create table large (id int primary key, bytes bytea)'));
  const megabytesIn = (part) =>
    readdirSync(join(folder, 'postgres', part), { recursive: true, withFileTypes: true })
      .map(({ parentPath, name }) => statSync(join(parentPath, name)).size / 1e6)
      .reduce((sum, each) => sum + each);
  const empty = { log: megabytesIn('pg_wal'), tables: megabytesIn('base') };
  const bytes = randomBytes(2e6);
  return {
    database,
    put: (id) =>
      database.write((queries) =>
        queries.execute(
          sql`insert into large values (${id}, ${bytes}) on conflict (id) do update set bytes = excluded.bytes`,
        ),
      ),
    gained: () => ({ log: megabytesIn('pg_wal') - empty.log, tables: megabytesIn('base') - empty.tables }),
  };
}
