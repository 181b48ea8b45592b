#!/usr/bin/env node
import { runCommand } from './program.ts';

// A closed pipe, as in `ritzscape list | head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

await runCommand(process.argv.slice(2));
