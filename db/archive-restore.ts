import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { sql } from 'drizzle-orm';
import { checkStoredFormula } from '../services/functional/check-stored.ts';
import { InputError, messageOf, rootCause } from '../services/model/errors.ts';
import { FORMULA } from '../services/model/problem.ts';
import type { ProblemJson } from '../services/model/problem-json.ts';
import type { Restored } from '../services/wire/service.ts';
import { FORMAT, PIECE, READABLE_VERSIONS, rowsOf, TABLES, VERSION } from './archive-format.ts';
import { RowInserter } from './archive-rows.ts';
import type { Database, Queries } from './database.ts';
import { nameOlderStates } from './operations/name-states.ts';
import { Spool } from './spool.ts';

/** Versions 1 and 2 hold a whole field in one line. */
const MAX_LINE_BYTES = 400 * 2 ** 20;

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

async function checkFormulas(queries: Queries): Promise<void> {
  const typed = await rowsOf<{ definition: ProblemJson }>(
    queries,
    sql`select definition from problems where definition -> 'energy' is not null or definition ->> 'functional' = ${FORMULA}`,
  );
  try {
    for (const { definition } of typed) checkStoredFormula(definition);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The archive has a formula that cannot be used, so nothing was restored.\n${error.message}`);
  }
}

async function insertArchive(queries: Queries, archive: AsyncIterable<Uint8Array>): Promise<Restored> {
  // No state is founded meanwhile, so the serials stay free. Runs that end on known states are still recorded.
  await queries.execute(sql`lock table states in share row exclusive mode`);
  const [{ used }] = await rowsOf<{ used: number }>(
    queries,
    sql`select (last_value - (not is_called)::int)::int as used from states_serial_seq`,
  );
  const rows = new RowInserter(queries, used);
  let unwritten = 0;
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
    else if (word === PIECE) await rows.addPiece(rest);
    else if (TABLES.has(word)) await rows.insert(word, rest);
    else throw new InputError('The archive has a line that belongs to no table.');
    if (word === 'waves') for (const { size, written } of JSON.parse(rest)) unwritten += size - written;
  }
  if (place !== 'end' || rows.hasPieces) throw new InputError('The archive is cut short. Nothing was restored.');
  // Ids go into NATS subjects and URLs as they are.
  const strange = await rowsOf(
    queries,
    sql`select id from campaigns where id !~ '^c-[0-9a-f]{1,32}$' union select id from states where id !~ '^s-[0-9a-f]{1,32}$' limit 1`,
  );
  if (strange.length > 0) throw new InputError('The archive has an id that Ritzscape would not have made.');
  const homeless = await rowsOf(
    queries,
    sql`select from runs where problem_id not in (select id from problems) limit 1`,
  );
  if (homeless.length > 0)
    throw new InputError('The archive has a run of a problem that it lacks. Nothing was restored.');
  await checkFormulas(queries);
  await nameOlderStates(queries);
  await queries.execute(sql`select setval('states_serial_seq', max(serial)) from states having max(serial) > ${used}`);
  const { campaigns = 0, runs = 0, states = 0 } = rows.counts;
  return { campaigns, runs: runs + unwritten, states };
}

/** All or nothing. The transaction begins only once the whole archive has arrived. */
export async function restoreArchive(database: Database, archive: AsyncIterable<Uint8Array>): Promise<Restored> {
  const spool = await Spool.open();
  try {
    await spool.append(archive);
    spool.end();
    return await database.write((queries) => insertArchive(queries, spool.read()), 'long');
  } catch (error) {
    // zlib's errors, and Postgres's for bad data and broken constraints.
    if (!/^(Z_|22|23)/.test(String((rootCause(error) as { code?: string }).code))) throw error;
    throw new InputError(
      `This is not a whole Ritzscape archive (${messageOf(error).slice(0, 200)}). Nothing was restored.`,
    );
  } finally {
    await spool.close();
  }
}
