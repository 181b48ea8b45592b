import { Readable } from 'node:stream';
import { createTar } from 'nanotar';

const BLOCK = 512;

async function* blocksOf(files: AsyncIterable<{ name: string; bytes: Uint8Array }>): AsyncGenerator<Uint8Array> {
  // nanotar writes whole archives, so each file's is cut off before its closing blocks.
  for await (const { name, bytes } of files)
    yield createTar([{ name, data: bytes }]).subarray(0, BLOCK * (1 + Math.ceil(bytes.length / BLOCK)));
  yield new Uint8Array(2 * BLOCK);
}

/** An archive that holds one file in memory at a time. */
export function tarStream(files: Parameters<typeof blocksOf>[0]): Readable {
  return Readable.from(blocksOf(files), { objectMode: false });
}
