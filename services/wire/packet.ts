import { InputError } from '../model/errors.ts';

/**
 * The one binary format, for stored blobs and queue messages. Little-endian throughout:
 *
 *     "RZSC", uint32 version, uint32 header length, JSON header, arrays
 *
 * In the header, {"$float64": n} or {"$float32": n} stands for the next n numbers after it.
 */
const PACKET_VERSION = 1;

const MAGIC = 'RZSC';
const PREFIX_BYTES = 12;

export class PacketError extends InputError {
  override readonly name: string = 'PacketError';
}

export function encodePacket(value: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  const header = Buffer.from(
    JSON.stringify(value, (_, item: unknown) => {
      if (!(item instanceof Float64Array || item instanceof Float32Array)) return item;
      arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      return { [`$float${8 * item.BYTES_PER_ELEMENT}`]: item.length };
    }),
  );
  const prefix = Buffer.alloc(PREFIX_BYTES, MAGIC);
  prefix.writeUInt32LE(PACKET_VERSION, 4);
  prefix.writeUInt32LE(header.length, 8);
  return Buffer.concat([prefix, header, ...arrays]);
}

/** Arrays of either precision come back as Float64Array. */
export function decodePacket(packet: Uint8Array): unknown {
  const bytes = Buffer.from(packet.buffer, packet.byteOffset, packet.byteLength);
  if (bytes.length < PREFIX_BYTES || bytes.toString('latin1', 0, 4) !== MAGIC) {
    throw new PacketError('The data is not in a Ritzscape format.');
  }
  const version = bytes.readUInt32LE(4);
  if (version !== PACKET_VERSION) {
    throw new PacketError(
      `The data has format version ${version}, and this Ritzscape reads ${PACKET_VERSION}. Upgrade it.`,
    );
  }
  let at = PREFIX_BYTES + bytes.readUInt32LE(8);
  const header = bytes.toString('utf8', PREFIX_BYTES, at);
  const takeArray = (_: string, item: { $float64?: number; $float32?: number } | null): unknown => {
    const length = item?.$float64 ?? item?.$float32;
    if (length === undefined) return item;
    const Type = item?.$float64 === undefined ? Float32Array : Float64Array;
    const end = at + length * Type.BYTES_PER_ELEMENT;
    if (!(Number.isInteger(length) && length >= 0 && end <= bytes.length))
      throw new PacketError('The data is cut short.');
    const array = new Type(length);
    new Uint8Array(array.buffer).set(bytes.subarray(at, end));
    at = end;
    return array instanceof Float64Array ? array : new Float64Array(array);
  };
  try {
    return JSON.parse(header, takeArray);
  } catch (error) {
    throw error instanceof PacketError ? error : new PacketError('The data has a damaged header.');
  }
}
