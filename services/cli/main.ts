#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../model/errors.ts';
import { buildProgram } from './program.ts';

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  return error instanceof InputError ? 2 : 1;
}

// A closed pipe, as in `ritzscape list | head`, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
  if (!(error instanceof CommanderError)) console.error(`error: ${messageOf(error)}`);
  if (process.exitCode !== 0 && process.argv.includes('--json')) {
    console.log(JSON.stringify({ error: { message: messageOf(error) } }));
  }
}
