import { constants, gunzipSync, inflateRawSync, inflateSync, type ZlibOptions } from 'node:zlib';
import { cutShort, damaged, MAX_COMPRESSION, MAX_UNPACKED_BYTES, tooLarge } from './limits.ts';

const INFLATERS = { gzip: gunzipSync, zlib: inflateSync, raw: inflateRawSync };
type Wrapper = keyof typeof INFLATERS;

const wrongSize = (): Error => damaged('its compressed data is not of the size that it declares');

function inflate(packed: Buffer, wrapper: Wrapper, options: ZlibOptions, overflow: () => Error): Buffer {
  try {
    return INFLATERS[wrapper](packed, options);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw overflow();
    throw code === 'Z_BUF_ERROR' ? cutShort() : damaged('its compressed data does not unpack');
  }
}

/** For data whose size is declared. It stops as soon as that is exceeded. */
export function inflateExactly(packed: Buffer, wrapper: Wrapper, size: number): Buffer {
  if (size > MAX_UNPACKED_BYTES) throw tooLarge();
  const bytes = inflate(packed, wrapper, { maxOutputLength: Math.max(1, size) }, wrongSize);
  if (bytes.length !== size) throw wrongSize();
  return bytes;
}

/** At least the first `size` bytes, or all there are, without unpacking much more. */
export function inflateHead(packed: Buffer, wrapper: Wrapper, size: number): Buffer {
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_UNPACKED_BYTES };
  for (let taken = 256; ; taken *= 2) {
    const head = inflate(packed.subarray(0, taken), wrapper, options, tooLarge);
    if (head.length >= size || taken >= packed.length) return head;
  }
}

export function gunzip(packed: Buffer): Buffer {
  // The last four bytes give the size, but only of the last member, and only if the file is whole.
  const declared = packed.length < 4 ? 0 : packed.readUInt32LE(packed.length - 4);
  if (declared > MAX_UNPACKED_BYTES && declared <= MAX_COMPRESSION * packed.length) {
    const refusal = tooLarge();
    refusal.message += ' If it should be smaller, it is cut short: copy it again.';
    throw refusal;
  }
  return inflate(packed, 'gzip', { maxOutputLength: MAX_UNPACKED_BYTES }, tooLarge);
}
