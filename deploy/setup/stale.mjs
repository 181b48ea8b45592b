import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

function changedAt(path) {
  const entry = statSync(path);
  if (!entry.isDirectory()) return entry.mtimeMs;
  const names = readdirSync(path).filter((name) => name !== 'build' && name !== 'node_modules');
  return Math.max(0, ...names.map((name) => changedAt(join(path, name))));
}

/** Whether `target` is missing or older than any of `sources`, which are relative to the package. */
export function isStale(target, sources) {
  return !existsSync(target) || sources.some((source) => changedAt(join(root, source)) > changedAt(target));
}
