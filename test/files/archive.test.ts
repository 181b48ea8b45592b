import { createHash, randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { dumpArchive } from '../../db/archive-dump.ts';
import { MAX_INLINE_BYTES, PIECE_BYTES } from '../../db/archive-format.ts';
import { restoreArchive } from '../../db/archive-restore.ts';
import { traces } from '../../db/schema.ts';
import { emptyDatabase } from '../support/catalog.ts';
import { scratchFolder } from '../support/processes.ts';

const database = await emptyDatabase();
const { queries } = database;
afterAll(() => database.close());
afterEach(() => vi.unstubAllEnvs());

// On each side of each limit, and one that Postgres stores compressed.
const SIZES = [0, MAX_INLINE_BYTES, MAX_INLINE_BYTES + 1, 7, PIECE_BYTES, PIECE_BYTES + 1];
const VALUES = [...SIZES.map((size) => randomBytes(size)), Buffer.alloc(2.5 * PIECE_BYTES, 'abcde')];
const digest = (bytes) => createHash('md5').update(bytes).digest('hex');

await queries.execute(`insert into problems values ('p-1', '{}')`);
await queries.execute(`insert into campaigns (id, name, status, problem_id, scope, seed, settings, total)
  values ('c-1', 'one', 'cancelled', 'p-1', '{}', 1, '{}', 7)`);
await queries.execute(`insert into runs (campaign_id, index, problem_id) select 'c-1', generate_series(0, 6), 'p-1'`);
await queries.insert(traces).values(VALUES.map((trace, runIndex) => ({ campaignId: 'c-1', runIndex, trace })));

const chunks = [];
for await (const chunk of dumpArchive(database)) chunks.push(chunk);
const lines = gunzipSync(Buffer.concat(chunks)).toString().split('\n');

async function restoreLines(given) {
  await queries.execute('truncate problems cascade');
  return restoreArchive(database, [gzipSync(given.join('\n'), { level: 1 })]);
}

it('keeps binary values of any length, in lines of a bounded one', async () => {
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(1.5 * PIECE_BYTES);
  await restoreLines(lines);
  const restored = await queries.select().from(traces).orderBy(traces.runIndex);
  expect(restored.map(({ trace }) => digest(trace))).toEqual(VALUES.map(digest));
});

it('refuses pieces with no row, and a row with no pieces', async () => {
  await expect(restoreLines(lines.toSpliced(-3, 1))).rejects.toThrow(/cut short/);
  await expect(restoreLines(lines.filter((line) => !line.startsWith('piece')))).rejects.toThrow(/not a whole/);
});

it('reads version 2, and gives a column that it lacks its default', async () => {
  const runs = 'runs [{"campaign_id": "c-1", "index": 0, "problem_id": "p-1"}]';
  const trace = 'traces [{"campaign_id": "c-1", "run_index": 0, "trace": "\\\\x0102"}]';
  await restoreLines(['ritzscape-archive 2', ...lines.slice(1, 3), runs, trace, 'end\n']);
  const { rows } = await queries.execute(`select status, input, encode(trace, 'hex') as trace from runs, traces`);
  expect(rows).toEqual([{ status: 'pending', input: null, trace: '0102' }]);
});

it('leaves no file or transaction behind a dump that is dropped, and names a folder that it cannot use', async () => {
  await restoreLines(lines);
  const folder = scratchFolder();
  vi.stubEnv('TMPDIR', folder);
  for await (const _ of dumpArchive(database)) break;
  expect([readdirSync(folder), (await queries.execute("select from pg_cursors where name ~ 'archive'")).rows]).toEqual([
    [],
    [],
  ]);
  vi.stubEnv('TMPDIR', `${folder}/missing`);
  await expect(dumpArchive(database).next()).rejects.toThrow(/ENOENT.*TMPDIR/);
});
