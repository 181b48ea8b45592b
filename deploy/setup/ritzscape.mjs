#!/usr/bin/env node
// The command. It is kept in git, so that an install which skipped the build still has one to say so.
import { existsSync } from 'node:fs';

const main = new URL('../../dist/services/cli/main.js', import.meta.url);
if (existsSync(main)) await import(main);
else {
  console.error(
    'error: This copy of Ritzscape has not been built. From a git URL, npm builds it only if scripts are on: install ' +
      'it again with --ignore-scripts=false, or install the tarball that `npm pack` makes. In a checkout: npm run build',
  );
  process.exitCode = 1;
}
