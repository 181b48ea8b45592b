import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'drizzle-orm';
import { afterEach, expect, it, vi } from 'vitest';
import { MIGRATIONS } from '../../db/database.ts';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { makeTemplate } from '../../db/make-template.ts';
import { readTemplate, templateFile } from '../../db/template.ts';
import { scratchFolder } from '../support/processes.ts';

vi.mock('../../db/template.ts', { spy: true });
afterEach(() => vi.resetAllMocks());

const LAYOUT = `
  select concat_ws(' ', table_name, column_name, data_type, column_default) as part
    from information_schema.columns where table_schema = 'public'
  union all select indexdef from pg_indexes where schemaname = 'public'
  union all select hash from drizzle.__drizzle_migrations
  order by 1`;

async function ask(folder, query) {
  const database = await openEmbedded(folder && FolderLock.acquire(folder));
  return (await database.queries.execute(sql.raw(query)).finally(() => database.close())).rows;
}

/** The migrations, with one more statement in the last. */
function migrationsWith(statement) {
  const migrationsFolder = scratchFolder();
  cpSync(MIGRATIONS.migrationsFolder, migrationsFolder, { recursive: true });
  const { entries } = JSON.parse(readFileSync(join(migrationsFolder, 'meta/_journal.json'), 'utf8'));
  appendFileSync(join(migrationsFolder, `${entries.at(-1).tag}.sql`), `--> statement-breakpoint\n${statement}`);
  return { migrationsFolder };
}

it('gives the same catalog from the template, in a folder or in memory, as without it', async () => {
  expect(readTemplate()).toBeDefined();
  const seeded = [await ask(scratchFolder(), LAYOUT), await ask(undefined, LAYOUT)];
  vi.mocked(readTemplate).mockReturnValue(undefined);
  expect(seeded).toEqual(Array(2).fill(await ask(scratchFolder(), LAYOUT)));
});

it('passes over a template that is stale or damaged', () => {
  expect(readTemplate(templateFile(migrationsWith('select 1')))).toBeUndefined();
  const [file, bytes] = [join(scratchFolder(), 'template'), readFileSync(templateFile())];
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(file, bytes);
  expect(readTemplate(file)).toBeUndefined();
});

it('starts again after a first start that was killed while unpacking', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'postgres.new/base'), { recursive: true });
  writeFileSync(join(folder, 'postgres.new/PG_VERSION'), '');
  expect(await ask(folder, 'select * from states')).toEqual([]);
  expect(existsSync(join(folder, 'postgres.new'))).toBe(false);
});

it('draws different random numbers in each catalog', async () => {
  const draw = async () => (await ask(scratchFolder(), 'select random(), gen_random_uuid() as id'))[0];
  const [first, second] = [await draw(), await draw()];
  expect(first.random).not.toBe(second.random);
  expect(first.id).not.toBe(second.id);
});

it('leaves the migrations to each catalog if they insert rows', async () => {
  const file = join(scratchFolder(), 'template');
  await makeTemplate(migrationsWith('create table identity as select gen_random_uuid()'), file);
  const template = readTemplate(file);
  expect(template).toBeDefined();
  vi.mocked(readTemplate).mockReturnValue(template);
  const query = `select to_regclass('identity') is not null as shared, to_regclass('states') is not null as migrated`;
  expect(await ask(scratchFolder(), query)).toEqual([{ shared: false, migrated: true }]);
});
