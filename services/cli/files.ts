import {
  accessSync,
  constants,
  createWriteStream,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, extname } from 'node:path';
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

export function formatOf<Format>(file: string, formats: Record<string, Format>, what: string): Format {
  const format = formats[extname(file).toLowerCase()];
  if (!format)
    throw new InputError(
      `--out: ${file} has no format that holds ${what}. End the name with one of ${Object.keys(formats).join(', ')}.`,
    );
  return format;
}

function cannotWrite(path: string, error: unknown): Error {
  return new InputError(
    `--out: cannot write ${path} (${(error as NodeJS.ErrnoException).code}). Choose a file in a folder that you can write to.`,
  );
}

/** For a command that works a long time before it writes. */
export function checkWritable(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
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
    throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(path, error) : error;
  }
}
