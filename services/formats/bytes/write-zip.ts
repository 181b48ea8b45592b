// Enough of zip to store members as they are, up to 4 GB in all.
import { crc32 } from 'node:zlib';

const ZIP_VERSION = 20;
const NAME_IS_UTF8 = 1 << 11;
/** 1 January 1980, so that the same contents give the same bytes. */
const DATE = (1 << 5) | 1;

/** Little-endian numbers, each after its width in bytes. */
function packed(...fields: [width: number, value: number][]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((total, [width]) => total + width, 0));
  fields.reduce((at, [width, value]) => bytes.writeUIntLE(value, at, width), 0);
  return bytes;
}

export function encodeZip(members: readonly { name: string; bytes: Uint8Array }[], comment: string): Buffer {
  const [body, directory]: Uint8Array[][] = [[], []];
  const sizeOf = (parts: Uint8Array[]): number => parts.reduce((total, { length }) => total + length, 0);
  for (const { name, bytes } of members) {
    const label = Buffer.from(name);
    const facts = Buffer.concat([
      packed([2, ZIP_VERSION], [2, NAME_IS_UTF8], [2, 0], [2, 0], [2, DATE]),
      packed([4, crc32(bytes)], [4, bytes.length], [4, bytes.length], [2, label.length], [2, 0]),
    ]);
    const place = packed([2, 0], [2, 0], [2, 0], [4, 0], [4, sizeOf(body)]);
    directory.push(Buffer.from('PK\x01\x02'), packed([2, ZIP_VERSION]), facts, place, label);
    body.push(Buffer.from('PK\x03\x04'), facts, label, bytes);
  }
  const [words, count] = [Buffer.from(comment), members.length];
  const end = packed([4, 0], [2, count], [2, count], [4, sizeOf(directory)], [4, sizeOf(body)], [2, words.length]);
  return Buffer.concat([...body, ...directory, Buffer.from('PK\x05\x06'), end, words]);
}
