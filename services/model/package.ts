import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

/** The same folder whether this file runs from source or from dist. */
export const packageRoot: string = dirname(require.resolve('ritzscape/package.json'));
export const packageVersion: string = require('ritzscape/package.json').version;

/** With the commit that it was built from, such as "0.1.0+68c53eb". */
export function fullVersion(): string {
  const file = join(packageRoot, 'dist/services/commit.txt');
  return [packageVersion, existsSync(file) && readFileSync(file, 'utf8').trim()].filter(Boolean).join('+');
}
