import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type SQL, sql } from 'drizzle-orm';
import { columnsOf, FORMAT, MAX_INLINE_BYTES, PIECE, PIECE_BYTES, rowsOf, TABLES, VERSION } from './archive-format.ts';
import type { Database, Queries } from './database.ts';
import { giveWay } from './pieces.ts';
import { Spool } from './spool.ts';

type Key = (string | number)[];

interface StoredRow {
  json: string;
  key: Key;
  /** The columns that are too long for the JSON. */
  long: string[];
}

/** The columns of a table's primary key, as a list. */
async function keyOf(queries: Queries, table: string): Promise<SQL> {
  const columns = await rowsOf<{ name: string }>(
    queries,
    sql`select attname::text as name
      from pg_index, unnest(indkey::int2[]) with ordinality as part (number, place), pg_attribute
      where indrelid = ${table}::text::regclass and indisprimary and attrelid = indrelid and attnum = number
      order by place`,
  );
  return sql.join(
    columns.map(({ name }) => sql`source.${sql.identifier(name)}`),
    sql`, `,
  );
}

async function* linesOfValue(queries: Queries, table: string, isRow: SQL, column: string): AsyncGenerator<string> {
  const size = sql.raw(String(PIECE_BYTES));
  // The subquery unpacks the value once. Slices of a compressed one would each unpack it from its start.
  await queries.execute(sql`
    declare archive_value no scroll cursor with hold for
    select encode(substring(whole from generate_series(1, octet_length(whole), ${size}) for ${size}), 'base64') as text
    from (select substring(${sql.identifier(column)} from 1) as whole from ${sql.identifier(table)} source
      where ${isRow} offset 0) as unpacked`);
  try {
    for (;;) {
      const [piece] = await rowsOf<{ text: string }>(queries, sql`fetch 1 from archive_value`);
      if (!piece) return;
      yield `${PIECE} ${JSON.stringify([column, piece.text.replaceAll('\n', '')])}\n`;
      await giveWay();
    }
  } finally {
    // If it fails, so has the fetch, whose error says why.
    await queries.execute(sql`close archive_value`).catch(() => {});
  }
}

async function* linesOfTable(queries: Queries, table: string, batch: number): AsyncGenerator<string> {
  const columns = await columnsOf(queries, table);
  const key = await keyOf(queries, table);
  const isLong = (name: string): SQL =>
    sql`octet_length(source.${sql.identifier(name)}) > ${sql.raw(String(MAX_INLINE_BYTES))}`;
  const inline = columns.map(({ name, isBinary }) => {
    const value = sql`source.${sql.identifier(name)}`;
    return isBinary ? sql`case when not ${isLong(name)} then ${value} end as ${sql.identifier(name)}` : value;
  });
  const long = columns
    .filter(({ isBinary }) => isBinary)
    .map(({ name }) => sql`case when ${isLong(name)} then ${name}::text end`);
  // By key and not by cursor, since the embedded database holds a snapshot with no transaction.
  for (let after: Key | undefined; ; await giveWay()) {
    const rows: StoredRow[] = await rowsOf(
      queries,
      sql`select to_jsonb(inline)::text as json, jsonb_build_array(${key}) as key,
          array_remove(array[${sql.join(long, sql`, `)}]::text[], null) as long
        from (select * from ${sql.identifier(table)} source ${after ? sql`where (${key}) > ${after}` : sql``}
            order by ${key} limit ${batch}) as source,
          lateral (select ${sql.join(inline, sql`, `)}) as inline
        order by ${key}`,
    );
    const short = rows.filter((row) => row.long.length === 0);
    if (short.length > 0) yield `${table} [${short.map(({ json }) => json)}]\n`;
    for (const row of rows.filter((each) => each.long.length > 0)) {
      for (const column of row.long) yield* linesOfValue(queries, table, sql`(${key}) = ${row.key}`, column);
      yield `${table} [${row.json}]\n`;
    }
    if (rows.length < batch) return;
    after = rows[batch - 1].key;
  }
}

async function* linesOfCatalog(queries: Queries): AsyncGenerator<string> {
  yield `${FORMAT} ${VERSION}\n`;
  for (const [table, batch] of TABLES) yield* linesOfTable(queries, table, batch);
  yield 'end\n';
}

/** One snapshot, even while campaigns run. It ends at the database's pace, however slowly the archive is read. */
export async function* dumpArchive(database: Database): AsyncGenerator<Uint8Array> {
  const spool = await Spool.open();
  const write = async (snapshot: Queries): Promise<void> => {
    const lines = linesOfCatalog(snapshot);
    const gzip = createGzip({ level: 1, chunkSize: 2 ** 18 });
    try {
      await pipeline(Readable.from(lines, { highWaterMark: 1 }), gzip, (bytes) => spool.append(bytes));
    } finally {
      // Waits for a statement that is under way, so that none follows the snapshot's end.
      await lines.return(undefined);
    }
  };
  const written = database.snapshot(write).then(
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
