import { closeSync, fsync, fsyncSync, openSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

/** Some file systems have nothing to sync or cannot, and Windows syncs no directory. */
function isUnsupported(error: unknown): boolean {
  const { code = '' } = error as NodeJS.ErrnoException;
  return ['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(code) || (code === 'EPERM' && process.platform === 'win32');
}

/** Returns once the disk holds an open file's bytes, or an open directory's names. */
export function flush(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  }
}

export function flushDirectory(directory: string): void {
  const descriptor = openSync(directory, 'r');
  try {
    flush(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function flushPath(path: string, flags: string): Promise<void> {
  const descriptor = openSync(path, flags);
  try {
    await promisify(fsync)(descriptor);
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** All at once, so that the file system can put many in one commit, and the caller can work meanwhile. */
export async function flushTree(directory: string): Promise<void> {
  const entries = readdirSync(directory, { recursive: true, withFileTypes: true });
  await Promise.all([
    flushPath(directory, 'r'),
    ...entries.map((entry) => flushPath(join(entry.parentPath, entry.name), entry.isFile() ? 'r+' : 'r')),
  ]);
}

/** Makes a path's own name last, and those of the folders above it, which may be as new. */
export function flushName(path: string): void {
  flushDirectory(dirname(path));
  try {
    for (let at = dirname(path); dirname(at) !== at; at = dirname(at)) flushDirectory(dirname(at));
  } catch {
    // A folder that we may not read or sync is not one that we made.
  }
}
