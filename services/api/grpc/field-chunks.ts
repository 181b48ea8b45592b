import { MAX_FIELDS, MAX_GRID_POINTS } from '../../model/choices.ts';
import { InputError } from '../../model/errors.ts';
import { type NamedField, product } from '../../model/problem.ts';
import type { FieldChunk } from '../generated/ritzscape/v1/catalog.ts';

const CHUNK_BYTES = 2 ** 20;

export function* chunksOf({ shape, lengths, values, walls, names }: NamedField): Generator<Partial<FieldChunk>> {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  yield { shape, lengths, walls, names, values: bytes.subarray(0, CHUNK_BYTES) };
  for (let at = CHUNK_BYTES; at < bytes.length; at += CHUNK_BYTES)
    yield { values: bytes.subarray(at, at + CHUNK_BYTES) };
}

/**
 * Joins a stream of chunks, and returns its first message too. It holds no more than the shape declares. In shared
 * memory, the field reaches another thread without a copy.
 */
export async function joinChunks<Message extends { chunk?: FieldChunk }>(
  messages: AsyncIterable<Message>,
  Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
): Promise<{ field: NamedField; first: Message }> {
  let joined: { field: NamedField; first: Message } | undefined;
  let filled = 0;
  const wrongSize = (): Error =>
    new InputError(
      'The chunks must hold 8 bytes of float64 for each point of the shape in the first one, for each of its names.',
    );
  for await (const message of messages) {
    const { shape = [], lengths = [], walls = [], names = [], values = new Uint8Array() } = message.chunk ?? {};
    if (!joined && !(shape.length > 0 && shape.every((side) => side > 0) && product(shape) <= MAX_GRID_POINTS)) {
      throw new InputError(
        `The first chunk must give a shape with positive sides and at most ${MAX_GRID_POINTS} points.`,
      );
    }
    if (names.length > MAX_FIELDS) throw new InputError(`The first chunk may give ${MAX_FIELDS} names at most.`);
    joined ??= {
      field: {
        shape,
        lengths,
        values: new Float64Array(new Memory(8 * product(shape) * Math.max(1, names.length))),
        ...(walls.includes(true) && { walls }),
        ...(names.length > 0 && { names }),
      },
      first: message,
    };
    if (filled + values.length > joined.field.values.byteLength) throw wrongSize();
    new Uint8Array(joined.field.values.buffer).set(values, filled);
    filled += values.length;
  }
  if (!joined || filled < joined.field.values.byteLength) throw wrongSize();
  return joined;
}

export async function* asMessages(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<{ data: Uint8Array }> {
  for await (const piece of bytes) {
    for (let at = 0; at < piece.length; at += CHUNK_BYTES) yield { data: piece.subarray(at, at + CHUNK_BYTES) };
  }
}

export async function* asBytes(messages: AsyncIterable<{ data: Uint8Array }>): AsyncGenerator<Uint8Array> {
  for await (const { data } of messages) yield data;
}
