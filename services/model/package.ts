import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

/** The same folder whether this file runs from source or from dist. */
export const packageRoot: string = dirname(require.resolve('ritzscape/package.json'));
export const packageVersion: string = require('ritzscape/package.json').version;
