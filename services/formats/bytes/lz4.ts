import { damaged } from './limits.ts';

const LEAST_MATCH = 4;

/** One block of LZ4, which must fill `out` exactly: runs of literal bytes, each followed by a copy of earlier output. */
export function unpackLz4(packed: Buffer, out: Buffer): void {
  let from = 0;
  let to = 0;
  const check = (holds: boolean): void => {
    if (!holds) throw damaged('its compressed data does not unpack');
  };
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let byte = nibble === 15 ? 255 : 0; byte === 255; length += byte) {
      check(from < packed.length);
      byte = packed[from++];
    }
    return length;
  };
  while (from < packed.length) {
    const token = packed[from++];
    const literalsEnd = lengthFrom(token >> 4) + from;
    check(literalsEnd <= packed.length && to + literalsEnd - from <= out.length);
    while (from < literalsEnd) out[to++] = packed[from++];
    if (from === packed.length) break;
    check(from + 2 <= packed.length);
    const distance = packed.readUInt16LE(from);
    from += 2;
    const matchEnd = to + LEAST_MATCH + lengthFrom(token & 15);
    check(distance > 0 && distance <= to && matchEnd <= out.length);
    // Byte by byte, since a match may overlap what it writes.
    for (; to < matchEnd; to++) out[to] = out[to - distance];
  }
  check(to === out.length);
}
