// Enough of zip and zip64 to list the members, and to look at the start of each without unpacking the rest.
import { crc32 } from 'node:zlib';
import { InputError } from '../../model/errors.ts';
import { inflateExactly, inflateHead } from './inflate.ts';
import { checkArrayCount, cutShort, damaged, sliceOf } from './limits.ts';
import { numberAt } from './numbers.ts';

export interface ZipMember {
  name: string;
  size: number;
  /** At least its first `size` bytes, if it has so many. */
  head(size: number): Buffer;
  whole(): Buffer;
}

const MEMBER = 'PK\x03\x04';
const DIRECTORY_ENTRY = 'PK\x01\x02';
const END = 'PK\x05\x06';
const ZIP64_END = 'PK\x06\x06';
const ZIP64_LOCATOR = 'PK\x06\x07';
const ZIP64_EXTRA = 1;
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

export function isZip(bytes: Buffer): boolean {
  return [MEMBER, END].includes(bytes.toString('latin1', 0, 4));
}

function recordAt(bytes: Buffer, at: number, signature: string, length: number): Buffer {
  const record = sliceOf(bytes, at, length);
  if (record.toString('latin1', 0, 4) !== signature) throw damaged('its zip directory points at nothing');
  return record;
}

function findDirectory(bytes: Buffer): { start: number; count: number } {
  const at = bytes.lastIndexOf(END, undefined, 'latin1');
  if (at < 0) throw cutShort();
  const end = recordAt(bytes, at, END, 22);
  if (at < 20 || bytes.toString('latin1', at - 20, at - 16) !== ZIP64_LOCATOR)
    return { start: end.readUInt32LE(16), count: end.readUInt16LE(10) };
  const wideEnd = recordAt(bytes, numberAt(bytes, at - 12, 'u8'), ZIP64_END, 56);
  return { start: numberAt(wideEnd, 48, 'u8'), count: numberAt(wideEnd, 32, 'u8') };
}

/** What follows the last record. */
export function commentOfZip(bytes: Buffer): string {
  return bytes.toString('utf8', bytes.lastIndexOf(END, undefined, 'latin1') + 22);
}

/** Each number that did not fit in 32 bits is in an extra field, in the same order. */
function widened(numbers: number[], extras: Buffer): number[] {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) !== ZIP64_EXTRA) continue;
    let used = 0;
    return numbers.map((number) => (number === SEE_ZIP64 ? numberAt(extras, at + 4 + 8 * used++, 'u8') : number));
  }
  return numbers;
}

function memberOf(bytes: Buffer, entry: Buffer, name: string, extras: Buffer): ZipMember {
  const [size, packedSize, start] = widened(
    [24, 20, 42].map((at) => entry.readUInt32LE(at)),
    extras,
  );
  const method = entry.readUInt16LE(10);
  const packed = (): Buffer => {
    const isEncrypted = entry.readUInt16LE(8) & 1;
    if (isEncrypted || (method !== STORED && method !== DEFLATED))
      throw new InputError('It is encrypted, or not compressed with deflate. Save it again with numpy.savez.');
    const header = recordAt(bytes, start, MEMBER, 30);
    return sliceOf(bytes, start + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), packedSize);
  };
  return {
    name,
    size,
    head: (wanted) => (method === STORED ? packed() : inflateHead(packed(), 'raw', wanted)),
    whole: () => {
      const whole = method === STORED ? packed() : inflateExactly(packed(), 'raw', size);
      if (crc32(whole) !== entry.readUInt32LE(16)) throw damaged('a checksum does not match');
      return whole;
    },
  };
}

export function membersOfZip(bytes: Buffer): ZipMember[] {
  const { start, count } = findDirectory(bytes);
  checkArrayCount(count);
  const members: ZipMember[] = [];
  for (let at = start; members.length < count; ) {
    const entry = recordAt(bytes, at, DIRECTORY_ENTRY, 46);
    const name = sliceOf(bytes, at + 46, entry.readUInt16LE(28));
    const extras = sliceOf(bytes, at + 46 + name.length, entry.readUInt16LE(30));
    members.push(memberOf(bytes, entry, name.toString(), extras));
    at += 46 + name.length + extras.length + entry.readUInt16LE(32);
  }
  return members;
}
