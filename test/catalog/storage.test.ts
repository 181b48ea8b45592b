import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drizzle } from 'drizzle-orm/pglite';
import { migrate } from 'drizzle-orm/pglite/migrator';
import { describe, expect, inject, it } from 'vitest';
import { refuseNewerSchema } from '../../db/database.ts';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { readCampaigns } from '../../db/operations/read-campaigns.ts';
import { readRuns } from '../../db/operations/read-runs.ts';
import { startPglite } from '../../db/start-pglite.ts';
import { decodePacket, encodePacket } from '../../services/wire/packet.ts';
import { emptyDatabase } from '../support/catalog.ts';
import { scratchFolder } from '../support/processes.ts';

describe('packets', () => {
  it('still read format 1', () => {
    const packet = Buffer.concat([
      Buffer.from('RZSC\x01\0\0\0\x27\0\0\0{"a":{"$float64":1},"b":{"$float32":1}}'),
      Buffer.from('000000000000f83f00002040', 'hex'),
    ]);
    expect(decodePacket(packet)).toEqual({ a: Float64Array.of(1.5), b: Float64Array.of(2.5) });
  });

  it('keep every bit', () => {
    const value = { name: 'é', nested: [{ values: Float64Array.of(-0, Math.PI, 5e-324) }] };
    expect(decodePacket(encodePacket(value))).toEqual(value);
  });

  it.each([
    [/cut short/, (packet) => packet.subarray(0, -1)],
    [/format version 2/, (packet) => packet.fill(2, 4, 5)],
    [/damaged header/, (packet) => packet.fill(0, 12, 14)],
    [/not in a Ritzscape format/, (packet) => packet.subarray(1)],
  ])('are refused when %s', (message, damage) => {
    expect(() => decodePacket(damage(encodePacket({ values: new Float64Array(4) })))).toThrow(message);
  });
});

describe('the folder lock', () => {
  it('admits one holder at a time', () => {
    const folder = scratchFolder();
    const lock = FolderLock.acquire(folder);
    expect(() => FolderLock.acquire(folder)).toThrow(`in use by process ${process.pid}`);
    lock.release();
    FolderLock.acquire(folder);
    expect(readdirSync(folder)).toEqual(['lock.2']);
  });

  it('does not follow a copy of the folder', () => {
    const [folder, copy] = [scratchFolder(), scratchFolder()];
    FolderLock.acquire(folder);
    cpSync(folder, copy, { recursive: true });
    expect(FolderLock.acquire(copy).folder).toBe(copy);
  });

  it("trusts another host's lock, and says how to clear it", () => {
    const folder = scratchFolder();
    const file = join(folder, 'lock.1');
    FolderLock.acquire(folder);
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), host: 'elsewhere' }));
    expect(() => FolderLock.acquire(folder)).toThrow(`delete ${file}`);
  });
});

it('migrates a catalog of the first schema, and keeps its campaigns', async () => {
  const folder = scratchFolder();
  const journal = JSON.parse(readFileSync('db/migrations/meta/_journal.json', 'utf8'));
  cpSync('db/migrations', join(folder, 'first'), { recursive: true });
  writeFileSync(
    join(folder, 'first/meta/_journal.json'),
    JSON.stringify({ ...journal, entries: journal.entries.slice(0, 1) }),
  );
  // Emptying a catalog is many times quicker than initdb.
  cpSync(join(inject('emptyCatalog'), 'postgres'), join(folder, 'postgres'), { recursive: true });
  const old = await startPglite(join(folder, 'postgres'), {});
  await old.exec('drop schema public, drizzle cascade; create schema public');
  await migrate(drizzle(old), { migrationsFolder: join(folder, 'first') });
  await old.exec(`
    insert into problems values ('p-1', '{"dim": 1, "epsilon": 0.04, "mass": 0.6, "lengths": [1]}');
    insert into campaigns (id, name, status, problem_id, seed, settings, total) values ('c-1', 'old', 'running', 'p-1', 1, '{}', 7);
    insert into runs (campaign_id, index, problem_id) values ('c-1', 0, 'p-1')`);
  await old.close();

  const { queries, close } = await openEmbedded(FolderLock.acquire(folder));
  expect((await readCampaigns(queries, {})).items).toMatchObject([
    { name: 'old', scope: { epsilons: [0.04], masses: [0.6], runsEach: 7 } },
  ]);
  expect((await readRuns(queries, {})).items).toMatchObject([{ id: 'c-1-0', origin: 'random' }]);
  await close();
});

it('refuses a catalog that a newer version has migrated', async () => {
  const { queries, close } = await emptyDatabase();
  await queries.execute("insert into drizzle.__drizzle_migrations (hash, created_at) values ('later', 9999999999999)");
  await expect(refuseNewerSchema(queries)).rejects.toThrow(/newer Ritzscape/);
  await close();
});
