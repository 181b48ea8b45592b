import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { familySync } from 'detect-libc';
import { packageRoot } from '../model/package.ts';
import { RECIPE } from './recipe.ts';

/** Where the addon comes from, and where it is kept. */
export interface Places {
  sources: string;
  /** In order of preference: the package's own folder, which a tarball carries, then the user's cache. */
  folders: string[];
  /** Such as "linux-x64-glibc". Node-API makes one binary fit every version of Node. */
  platform: string;
  /** Of the sources and the recipe, so that a binary made from others is never loaded. */
  digest: string;
}

export function digestOf(sources: string): string {
  const hash = createHash('sha256').update(JSON.stringify(RECIPE));
  const names = readdirSync(sources).filter((name) => /^[^.].*\.(cc|h)$/.test(name));
  for (const name of names.sort()) hash.update(name).update(readFileSync(join(sources, name)));
  return hash.digest('hex').slice(0, 12);
}

function cacheFolders(): string[] {
  try {
    const chosen = process.env.XDG_CACHE_HOME ?? '';
    return [join(isAbsolute(chosen) ? chosen : join(homedir(), '.cache'), 'ritzscape')];
  } catch {
    // A container's user may have no home.
    return [];
  }
}

export function usualPlaces(): Places {
  const sources = join(packageRoot, 'services/native/src');
  return {
    sources,
    folders: [join(packageRoot, 'services/native/build'), ...cacheFolders()],
    platform: [process.platform, process.arch, familySync()].filter(Boolean).join('-'),
    digest: digestOf(sources),
  };
}

/** The binary, or the log of a build that failed. */
export function fileIn(folder: string, { platform, digest }: Places, extension: 'node' | 'log'): string {
  return join(folder, `${platform}-${digest}.${extension}`);
}
