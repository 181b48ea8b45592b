// On a GPU newer than TensorFlow, the driver compiles every kernel. With nowhere to keep them, it does so at each start.
import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

/** The most that CUDA allows. Its default may not hold all of TensorFlow's kernels. */
const CACHE_BYTES = 2 ** 32;

/** The folder, made if it is missing. Undefined if it cannot be named or written to. */
function writable(name: () => string | undefined): string | undefined {
  try {
    const folder = name();
    if (!folder) return undefined;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

/** Anyone can make a folder of that name, and the cache holds code. */
function temporaryCache(): string | undefined {
  const user = process.getuid?.() ?? 0;
  const folder = writable(() => join(tmpdir(), `ritzscape-cuda-${user}`));
  return folder && lstatSync(folder).uid === user ? folder : undefined;
}

/** The variables that give a CUDA process a cache that it can write to. */
export function cudaCacheEnvironment(): Record<string, string> {
  const { CUDA_CACHE_PATH, CUDA_CACHE_MAXSIZE, XDG_CACHE_HOME } = process.env;
  const folder =
    writable(() => CUDA_CACHE_PATH) ??
    writable(() => join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'ritzscape/cuda')) ??
    temporaryCache();
  return { CUDA_CACHE_MAXSIZE: CUDA_CACHE_MAXSIZE ?? String(CACHE_BYTES), ...(folder && { CUDA_CACHE_PATH: folder }) };
}
