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
const FOREIGN = 'The data is not in a Ritzscape format.';
const CUT_SHORT = 'The data is cut short.';

export class PacketError extends InputError {
  override readonly name: string = 'PacketError';
}

/** A packet in parts that lie end to end. The arrays are not copied. */
export function packetParts(value: unknown): Uint8Array[] {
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
  return [prefix, header, ...arrays];
}

export function encodePacket(value: unknown): Buffer {
  return Buffer.concat(packetParts(value));
}

export function bytesIn(parts: readonly Uint8Array[]): number {
  return parts.reduce((total, { length }) => total + length, 0);
}

/** The same bytes, in slices of at most `size`. */
export function* slicesOf(parts: readonly Uint8Array[], size: number): Generator<Uint8Array> {
  for (const part of parts) for (let at = 0; at < part.length; at += size) yield part.subarray(at, at + size);
}

/** Takes a packet a slice at a time and straight into its arrays, so that a large one is never held twice. */
export class PacketReader {
  private head: Buffer = Buffer.alloc(0);
  private opened?: { value: unknown };
  /** What each array still lacks. */
  private readonly unfilled: Uint8Array[] = [];
  private next = 0;
  private readonly singles: [Float32Array, Float64Array][] = [];

  /** No more than `mostBytes` are set aside, whatever the header asks for. */
  constructor(private readonly mostBytes: number) {}

  add(slice: Uint8Array): void {
    let rest = this.opened ? slice : this.addToHead(slice);
    while (rest.length > 0 && this.next < this.unfilled.length) {
      const room = this.unfilled[this.next];
      const taken = Math.min(room.length, rest.length);
      room.set(rest.subarray(0, taken));
      rest = rest.subarray(taken);
      if (taken < room.length) this.unfilled[this.next] = room.subarray(taken);
      else this.next++;
    }
  }

  get isWhole(): boolean {
    return this.opened !== undefined && this.next === this.unfilled.length;
  }

  /** Arrays of either precision come back as Float64Array. */
  value(): unknown {
    if (!this.opened && this.head.length < PREFIX_BYTES) throw new PacketError(FOREIGN);
    if (!this.isWhole) throw new PacketError(CUT_SHORT);
    for (const [single, double] of this.singles) double.set(single);
    return this.opened?.value;
  }

  /** Returns the bytes beyond the header. */
  private addToHead(slice: Uint8Array): Uint8Array {
    const bytes = Buffer.from(slice.buffer, slice.byteOffset, slice.byteLength);
    const head = this.head.length === 0 ? bytes : Buffer.concat([this.head, bytes]);
    this.head = head;
    if (head.length < PREFIX_BYTES) return new Uint8Array();
    if (head.toString('latin1', 0, 4) !== MAGIC) throw new PacketError(FOREIGN);
    const version = head.readUInt32LE(4);
    if (version !== PACKET_VERSION) {
      throw new PacketError(
        `The data has format version ${version}, and this Ritzscape reads ${PACKET_VERSION}. Upgrade it.`,
      );
    }
    const end = PREFIX_BYTES + head.readUInt32LE(8);
    if (head.length >= end) this.opened = { value: this.layOut(head.toString('utf8', PREFIX_BYTES, end), end) };
    return head.subarray(end);
  }

  private layOut(header: string, headBytes: number): unknown {
    let bytes = headBytes;
    const makeArray = (_: string, item: { $float64?: number; $float32?: number } | null): unknown => {
      const length = item?.$float64 ?? item?.$float32;
      if (length === undefined) return item;
      const isSingle = item?.$float64 === undefined;
      bytes += length * (isSingle ? 4 : 8);
      if (!(Number.isInteger(length) && length >= 0 && bytes <= this.mostBytes)) throw new PacketError(CUT_SHORT);
      const array = new Float64Array(length);
      const single = isSingle ? new Float32Array(length) : undefined;
      if (single) this.singles.push([single, array]);
      if (length > 0) this.unfilled.push(new Uint8Array((single ?? array).buffer));
      return array;
    };
    try {
      return JSON.parse(header, makeArray);
    } catch (error) {
      throw error instanceof PacketError ? error : new PacketError('The data has a damaged header.');
    }
  }
}

export function decodePacket(packet: Uint8Array): unknown {
  const reader = new PacketReader(packet.length);
  reader.add(packet);
  return reader.value();
}
