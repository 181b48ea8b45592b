import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../model/errors.ts';

/** Reads a certificate, key or credential. A failure names the flag. */
export function readFlagFile(flag: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${flag}: ${messageOf(error)}`);
  }
}
