// A field's column holds its packet, or for a large field, the id of the pieces that the packet was cut into.
import { randomBytes } from 'node:crypto';
import { and, desc, eq, sql } from 'drizzle-orm';
import { MAX_FIELDS, MAX_GRID_POINTS } from '../services/model/choices.ts';
import type { Field } from '../services/model/problem.ts';
import { decodePacket, encodePacket, PacketReader, packetParts, slicesOf } from '../services/wire/packet.ts';
import { rowsOf } from './archive-format.ts';
import type { Database, Queries } from './database.ts';
import { giveWay, inPieces } from './pieces.ts';
import { curvePoints, fieldPieces, imports, landings, stateFields } from './schema.ts';

const MOST_INLINE_BYTES = 2 ** 21;
const PIECE_BYTES = 2 ** 18;
const PIECES_AT_ONCE = { least: 2, most: 16 };
const ID_PREFIX = 'pieces-';

/** The ids of the fields whose pieces are stored, or being stored, ahead of a write that has not ended. */
const storedAhead = new Map<Field, string>();

/** The value for a field's column. A large field that `writeWithFields` was not given is stored whole. */
export function packField(field: Field): Uint8Array {
  const id = storedAhead.get(field);
  return id ? Buffer.from(id) : encodePacket(field);
}

/** Undefined if the field was deleted while it was being read. */
export async function unpackField(queries: Queries, packed: Uint8Array): Promise<Field | undefined> {
  const id = Buffer.from(packed.subarray(0, 64)).toString('latin1');
  if (!id.startsWith(ID_PREFIX)) return decodePacket(packed) as Field;
  const reader = new PacketReader(8 * (MAX_FIELDS + 1) * MAX_GRID_POINTS);
  let place = 0;
  await inPieces(PIECES_AT_ONCE, async (size) => {
    const pieces = await queries
      .select({ bytes: fieldPieces.bytes })
      .from(fieldPieces)
      .where(and(eq(fieldPieces.fieldId, id), sql`${fieldPieces.place} between ${place} and ${place + size - 1}`))
      .orderBy(fieldPieces.place);
    for (const { bytes } of pieces) reader.add(bytes);
    place += size;
    return pieces.length === size && !reader.isWhole;
  });
  return reader.isWhole ? (reader.value() as Field) : undefined;
}

async function storePieces(database: Database, fieldId: string, field: Field): Promise<void> {
  const rows = Array.from(slicesOf(packetParts(field), PIECE_BYTES), (bytes, place) => ({ fieldId, place, bytes }));
  await inPieces(PIECES_AT_ONCE, async (size) => {
    await database.write((queries) => queries.insert(fieldPieces).values(rows.splice(0, size)));
    return rows.length > 0;
  });
}

/**
 * Runs `work` in one transaction, in which it may pack these fields. The large ones are stored first, piece by piece.
 * Nothing names their pieces until `work` commits, so a failure leaves only some for `sweepPieces`.
 */
export async function writeWithFields<Result>(
  database: Database,
  fields: readonly Field[],
  work: (transaction: Queries) => Promise<Result>,
): Promise<Result> {
  const large = new Set(fields.filter(({ values }) => values.byteLength > MOST_INLINE_BYTES));
  if (large.size > 0) await sweepPieces(database);
  try {
    for (const field of large) {
      const id = ID_PREFIX + randomBytes(12).toString('hex');
      storedAhead.set(field, id);
      await storePieces(database, id, field);
      await giveWay();
    }
    return await database.write(work);
  } finally {
    for (const field of large) storedAhead.delete(field);
  }
}

/** Deletes the pieces that no row names. */
export async function sweepPieces(database: Database): Promise<void> {
  const { queries } = database;
  const stored = await queries.select({ id: fieldPieces.fieldId }).from(fieldPieces).where(eq(fieldPieces.place, 0));
  // Before the rows are looked at, so that a write which ends in between is seen in one or the other.
  const busy = new Set(storedAhead.values());
  const ids = stored.map(({ id }) => id).filter((id) => !busy.has(id));
  if (ids.length === 0) return;
  const columns = [stateFields, landings, imports, curvePoints].map(
    (table) => sql`select encode(field, 'escape') as id from ${table} where octet_length(field) < 64`,
  );
  const named = new Set((await rowsOf<{ id: string }>(queries, sql.join(columns, sql` union `))).map(({ id }) => id));
  for (const id of ids.filter((each) => !named.has(each))) await deletePieces(database, id);
}

/** The first goes last, since it is how the others are found. */
async function deletePieces(database: Database, id: string): Promise<void> {
  const isOwn = eq(fieldPieces.fieldId, id);
  const [last] = await database.queries
    .select({ place: fieldPieces.place })
    .from(fieldPieces)
    .where(isOwn)
    .orderBy(desc(fieldPieces.place))
    .limit(1);
  let kept = (last?.place ?? 0) + 1;
  await inPieces({ least: 8, most: 256 }, async (size) => {
    kept -= size;
    await database.write((queries) => queries.delete(fieldPieces).where(and(isOwn, sql`place >= ${kept}::int`)));
    return kept > 0;
  });
}
