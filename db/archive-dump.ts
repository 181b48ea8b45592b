import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type SQL, sql } from 'drizzle-orm';
import { columnsOf, FORMAT, MAX_INLINE_BYTES, PIECE, PIECE_BYTES, rowsOf, TABLES, VERSION } from './archive-format.ts';
import type { Database, Queries } from './database.ts';
import { Spool } from './spool.ts';

interface StoredRow {
  json: string;
  /** Its ctid, which a snapshot keeps still. */
  place: string;
  /** The columns that are too long for the JSON. */
  long: string[];
}

async function* batchesOf<Row>(queries: Queries, cursor: string, query: SQL, size: number): AsyncGenerator<Row[]> {
  await queries.execute(sql`declare ${sql.raw(cursor)} no scroll cursor for ${query}`);
  for (let isFull = true; isFull; ) {
    const rows = await rowsOf<Row>(queries, sql.raw(`fetch ${size} from ${cursor}`));
    isFull = rows.length === size;
    if (rows.length > 0) yield rows;
  }
  await queries.execute(sql.raw(`close ${cursor}`));
}

async function* linesOfValue(queries: Queries, table: string, place: string, column: string): AsyncGenerator<string> {
  const size = sql.raw(String(PIECE_BYTES));
  // The subquery unpacks the value once. Slices of a compressed one would each unpack it from its start.
  const pieces = sql`
    select encode(substring(whole from generate_series(1, octet_length(whole), ${size}) for ${size}), 'base64') as text
    from (select substring(${sql.identifier(column)} from 1) as whole from ${sql.identifier(table)}
      where ctid = ${place}::text::tid offset 0) as unpacked`;
  for await (const [{ text }] of batchesOf<{ text: string }>(queries, 'archive_value', pieces, 1))
    yield `${PIECE} ${JSON.stringify([column, text.replaceAll('\n', '')])}\n`;
}

async function* linesOfTable(queries: Queries, table: string, batch: number): AsyncGenerator<string> {
  const columns = await columnsOf(queries, table);
  const isLong = (name: string): SQL =>
    sql`octet_length(source.${sql.identifier(name)}) > ${sql.raw(String(MAX_INLINE_BYTES))}`;
  const inline = columns.map(({ name, isBinary }) => {
    const value = sql`source.${sql.identifier(name)}`;
    return isBinary ? sql`case when not ${isLong(name)} then ${value} end as ${sql.identifier(name)}` : value;
  });
  const long = columns
    .filter(({ isBinary }) => isBinary)
    .map(({ name }) => sql`case when ${isLong(name)} then ${name}::text end`);
  const stored = sql`
    select to_jsonb(inline)::text as json, source.ctid::text as place,
      array_remove(array[${sql.join(long, sql`, `)}]::text[], null) as long
    from ${sql.identifier(table)} source, lateral (select ${sql.join(inline, sql`, `)}) as inline`;
  for await (const rows of batchesOf<StoredRow>(queries, 'archive_rows', stored, batch)) {
    const short = rows.filter((row) => row.long.length === 0);
    if (short.length > 0) yield `${table} [${short.map(({ json }) => json)}]\n`;
    for (const row of rows.filter((each) => each.long.length > 0)) {
      for (const column of row.long) yield* linesOfValue(queries, table, row.place, column);
      yield `${table} [${row.json}]\n`;
    }
  }
}

async function* linesOfCatalog(queries: Queries): AsyncGenerator<string> {
  yield `${FORMAT} ${VERSION}\n`;
  for (const [table, batch] of TABLES) yield* linesOfTable(queries, table, batch);
  yield 'end\n';
}

/** One snapshot, even while campaigns run. It ends at the database's pace, however slowly the archive is read. */
export async function* dumpArchive({ queries, longQueries = queries }: Database): AsyncGenerator<Uint8Array> {
  const spool = await Spool.open();
  const write = async (snapshot: Queries): Promise<void> => {
    const lines = linesOfCatalog(snapshot);
    const gzip = createGzip({ level: 1, chunkSize: 2 ** 18 });
    try {
      await pipeline(Readable.from(lines, { highWaterMark: 1 }), gzip, (bytes) => spool.append(bytes));
    } finally {
      // Waits for a statement that is under way, so that none follows the transaction's end.
      await lines.return(undefined);
    }
  };
  const written = longQueries.transaction(write, { isolationLevel: 'repeatable read' }).then(
    () => spool.end(),
    (error) => spool.end(error),
  );
  try {
    yield* spool.read();
  } finally {
    await spool.close();
    await written;
  }
}
