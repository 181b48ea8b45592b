import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { type SQL, sql } from 'drizzle-orm';
import { ConflictError, InputError, messageOf, rootCause } from '../services/model/errors.ts';
import type { Restored } from '../services/wire/service.ts';
import type { Queries } from './database.ts';
import { nameOlderStates } from './operations/name-states.ts';

/**
 * An archive is gzipped text: this header, then lines of "TABLE [rows as JSON]", then "end". Postgres
 * writes and reads the JSON, so no number passes through JavaScript. A migration that changes these
 * tables needs a new version, and `restoreArchive` must then upgrade the rows of the older ones.
 * Version 1 lacks the states' names and `runs.source_negated`, and 2 lacks `runs.input` and `runs.warnings`.
 */
const FORMAT = 'ritzscape-archive';
const VERSION = 3;
const READABLE_VERSIONS = ['1', '2', String(VERSION)];
const MAX_LINE_BYTES = 400 * 2 ** 20;

/** Parents before children, each with the rows that one line may hold. */
const TABLES = new Map([
  ['problems', 1000],
  ['campaigns', 100],
  ['states', 500],
  ['state_fields', 1],
  ['runs', 1000],
  ['traces', 8],
  ['landings', 1],
  ['imports', 1],
  ['campaign_states', 1000],
]);

async function rowsOf<Row>(queries: Queries, query: SQL): Promise<Row[]> {
  return ((await queries.execute(query)) as { rows: Row[] }).rows;
}

async function* linesOfCatalog(queries: Queries): AsyncGenerator<string> {
  yield `${FORMAT} ${VERSION}\n`;
  for (const [table, batch] of TABLES) {
    await queries.execute(
      sql.raw(`declare archive no scroll cursor for select to_jsonb(source)::text as json from ${table} source`),
    );
    for (;;) {
      const rows = await rowsOf<{ json: string }>(queries, sql.raw(`fetch ${batch} from archive`));
      if (rows.length === 0) break;
      yield `${table} [${rows.map(({ json }) => json)}]\n`;
    }
    await queries.execute(sql`close archive`);
  }
  yield 'end\n';
}

/** One snapshot, even while campaigns run. */
export function dumpArchive(queries: Queries): AsyncIterable<Uint8Array> {
  const bytes = new PassThrough();
  const write = (snapshot: Queries): Promise<void> =>
    pipeline(linesOfCatalog(snapshot), createGzip({ level: 1, chunkSize: 2 ** 18 }), bytes);
  queries.transaction(write, { isolationLevel: 'repeatable read' }).catch((error) => bytes.destroy(error));
  return bytes;
}

async function* linesOfArchive(archive: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const text = createGunzip({ chunkSize: 2 ** 18 });
  pipeline(Readable.from(archive), text).catch(() => {});
  let pieces: Buffer[] = [];
  let length = 0;
  for await (let chunk of text as AsyncIterable<Buffer>) {
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n')) {
      yield Buffer.concat([...pieces, chunk.subarray(0, end)]).toString();
      [pieces, length, chunk] = [[], 0, chunk.subarray(end + 1)];
    }
    pieces.push(chunk);
    length += chunk.length;
    if (length > MAX_LINE_BYTES) throw new InputError('The archive has a row that is larger than any field.');
  }
}

async function insertRows(queries: Queries, table: string, json: string, firstSerial: number): Promise<number> {
  const name = sql.identifier(table);
  const given = sql`jsonb_array_elements(${json}::text::jsonb) as given (item)`;
  if (table === 'problems') {
    const [shared] = await rowsOf<{ id: string }>(
      queries,
      sql`select id from problems where id in (select item ->> 'id' from ${given}) limit 1`,
    );
    // Merging would need every state matched, or the same one could be listed twice.
    if (shared)
      throw new ConflictError(
        `This catalog already has problem ${shared.id}, which the archive has too. Restore into an empty catalog.`,
      );
  }
  const row =
    table === 'states'
      ? sql`item || jsonb_build_object('serial', (item ->> 'serial')::bigint + ${firstSerial}::bigint)`
      : sql`item`;
  const [{ count }] = await rowsOf<{ count: number }>(
    queries,
    sql`with added as (insert into ${name} select restored.* from ${given}, jsonb_populate_record(null::${name}, ${row}) as restored returning 1)
      select count(*)::int as count from added`,
  );
  return count;
}

async function insertArchive(queries: Queries, archive: AsyncIterable<Uint8Array>): Promise<Restored> {
  await queries.execute(sql`lock table states in exclusive mode`);
  const [{ used }] = await rowsOf<{ used: number }>(
    queries,
    sql`select (last_value - (not is_called)::int)::int as used from states_serial_seq`,
  );
  const counts: Record<string, number> = {};
  let place: 'header' | 'rows' | 'end' = 'header';
  for await (const line of linesOfArchive(archive)) {
    const word = line.slice(0, 40).split(' ')[0];
    const rest = line.slice(word.length + 1);
    if (place === 'header') {
      if (word !== FORMAT) throw new InputError('This is not a Ritzscape archive. "ritzscape dump" writes one.');
      if (!READABLE_VERSIONS.includes(rest))
        throw new InputError(
          `The archive has version ${rest.slice(0, 9)}, and this Ritzscape reads up to ${VERSION}. Upgrade it.`,
        );
      place = 'rows';
    } else if (line === 'end') place = 'end';
    else if (TABLES.has(word)) counts[word] = (counts[word] ?? 0) + (await insertRows(queries, word, rest, used));
    else throw new InputError('The archive has a line that belongs to no table.');
  }
  if (place !== 'end') throw new InputError('The archive is cut short. Nothing was restored.');
  // Ids go into NATS subjects and URLs as they are.
  const strange = await rowsOf(
    queries,
    sql`select id from campaigns where id !~ '^c-[0-9a-f]{1,32}$' union select id from states where id !~ '^s-[0-9a-f]{1,32}$'`,
  );
  if (strange.length > 0) throw new InputError('The archive has an id that Ritzscape would not have made.');
  await nameOlderStates(queries);
  await queries.execute(sql`select setval('states_serial_seq', max(serial)) from states having max(serial) > ${used}`);
  return { campaigns: counts.campaigns ?? 0, runs: counts.runs ?? 0, states: counts.states ?? 0 };
}

/** Call in a transaction, so that a damaged archive leaves nothing behind. */
export async function restoreArchive(queries: Queries, archive: AsyncIterable<Uint8Array>): Promise<Restored> {
  try {
    return await insertArchive(queries, archive);
  } catch (error) {
    // zlib's errors, and Postgres's for bad data and broken constraints.
    if (!/^(Z_|22|23)/.test(String((rootCause(error) as { code?: string }).code))) throw error;
    throw new InputError(
      `This is not a whole Ritzscape archive (${messageOf(error).slice(0, 200)}). Nothing was restored.`,
    );
  }
}
