import { dirname, join, relative, resolve } from 'node:path';

const root = join(import.meta.dirname, '../..');

/**
 * Gives a test that imports a source file the build of it, which its threads and commands run anyway. Node loads that
 * itself, so it is loaded and optimized once for all the files that share a process, but `vi.mock` cannot replace it.
 */
export const builtCode = {
  name: 'built-code',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer || !id.startsWith('.')) return undefined;
    const [, name] = /^((?:services|db)\/.*)\.ts$/.exec(relative(root, resolve(dirname(importer), id))) ?? [];
    return name && join(root, 'dist', `${name}.js`);
  },
};

/** Vitest may be called without npm, and must not test a stale build. */
export async function setup() {
  await import('../../deploy/setup/build.mjs');
}
