import { createWriteStream, existsSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../model/errors.ts';

export type Contents = Iterable<string | Uint8Array> | AsyncIterable<Uint8Array>;

export function readUserFile(path: string, maxBytes: number): Buffer {
  try {
    if (statSync(path).size > maxBytes) throw new Error(`it is over ${maxBytes / 2 ** 20} MiB`);
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

/** A failure halfway leaves any earlier file of that name as it was. */
export async function writeUserFile(path: string, contents: Contents): Promise<void> {
  const isDevice = existsSync(path) && !statSync(path).isFile();
  const draft = isDevice ? path : `${path}.${process.pid}.part`;
  try {
    await pipeline(contents as AsyncIterable<Uint8Array>, createWriteStream(draft));
    if (!isDevice) renameSync(draft, path);
  } catch (error) {
    if (!isDevice) rmSync(draft, { force: true });
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new InputError(
      `--out: cannot write ${path} (${(error as NodeJS.ErrnoException).code}). Choose a file in a folder that you can write to.`,
    );
  }
}
