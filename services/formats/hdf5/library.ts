// The HDF5 library, as h5wasm builds it for browsers. That build sees only a file system in memory, so no link in a file
// can reach the disk.
import { runInNewContext } from 'node:vm';
import type { File as Hdf5File, Module } from 'h5wasm';
import { InputError } from '../../model/errors.ts';
import { cutShort, damaged } from '../bytes/limits.ts';

export type Library = typeof Module;
/** Opens the file, does the work and closes it again. */
export type WithFile = <Result>(work: (file: Hdf5File, library: Library) => Result) => Result;

const SIGNATURE = '\x89HDF\r\n\x1a\n';
/** A damaged file can send the library round a loop. */
const TIME_LIMIT_MS = 60_000;

let opened = 0;

/** The signature may follow a user block of 512, 1024, … bytes. */
export function isHdf5(bytes: Buffer): boolean {
  for (let at = 0; at < bytes.length; at = Math.max(512, 2 * at)) {
    if (bytes.toString('latin1', at, at + SIGNATURE.length) === SIGNATURE) return true;
  }
  return false;
}

/** The library's messages are its whole call stack. */
function refusalFor(error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code, message = '' } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
    return new InputError(
      `It was not read within ${TIME_LIMIT_MS / 1000} s, and may be damaged. Save the field by itself.`,
    );
  if (/external raw data/.test(message))
    return new InputError('Its values are kept in other files. Save the field in a file of its own.');
  if (/already open for write/.test(message))
    return new InputError('Its writer has not closed it. Wait for that to end, or run h5clear -s on it.');
  return /truncated file/.test(message) ? cutShort() : damaged('the HDF5 library cannot read it');
}

export async function loadFile(bytes: Buffer): Promise<WithFile> {
  const { File, ready } = await import('h5wasm');
  const library = await ready;
  return (work) => {
    const name = `/${opened++}.h5`;
    const stream = library.FS.open(name, 'w');
    const canOwn = true;
    // A plain view, since the file system takes `slice` to copy, and a Buffer's does not.
    library.FS.write(stream, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length, 0, canOwn);
    library.FS.close(stream);
    const run = (): unknown => {
      // By default a failure is printed, and the call returns as if it had worked. Some failures restore that default.
      library.activate_throwing_error_handler();
      const file = new File(name, 'r');
      try {
        return work(file, library);
      } finally {
        library.activate_throwing_error_handler();
        file.close();
      }
    };
    try {
      return runInNewContext('run()', { run }, { timeout: TIME_LIMIT_MS });
    } catch (error) {
      throw refusalFor(error);
    } finally {
      library.FS.unlink(name);
    }
  };
}
