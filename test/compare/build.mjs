// A build is the folder of a built checkout. It is used only through its command and its package's exports.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const BAD_INPUT = 2;

/** The build does not know a command, a flag or a key. */
export class Refusal extends Error {}

// A developer's own settings must not point a case at a real catalog or server.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('RITZSCAPE_') || name === 'RITZSCAPE_NATIVE'),
);

function manifestOf(build) {
  return JSON.parse(readFileSync(join(build, 'package.json'), 'utf8'));
}

function commandOf(build) {
  return join(build, manifestOf(build).bin.ritzscape);
}

export function exportsOf(build) {
  return import(pathToFileURL(join(build, manifestOf(build).exports['.'])).href);
}

/** Runs a command that must succeed, and returns its JSON. */
export async function runCommand(build, words, cwd) {
  try {
    const line = [commandOf(build), ...words, '--json'];
    return JSON.parse((await promisify(execFile)(process.execPath, line, { cwd, env, maxBuffer: 2 ** 30 })).stdout);
  } catch (error) {
    const reason = /^error: (.*)/m.exec(error.stderr)?.[1] ?? error.message;
    throw new (error.code === BAD_INPUT ? Refusal : Error)(`${words[0]}: ${reason}`);
  }
}

/** Serves the catalog in `cwd` for as long as `work` takes, which gets the addresses and a client. */
export async function withServer(build, cwd, work) {
  const words = 'serve --json --grpc-port 0 --http-port 0 --engine native --log-level error'.split(' ');
  const server = spawn(process.execPath, [commandOf(build), ...words], { cwd, env, stdio: ['ignore', 'pipe', 2] });
  const ended = once(server, 'close');
  let client;
  try {
    const { value = '{}' } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const { grpc, http, error } = JSON.parse(value);
    if (!grpc) throw new Error(`serve: ${error?.message ?? 'it ended before it was ready'}`);
    client = new (await exportsOf(build)).RitzscapeClient({ address: grpc });
    return await work({ grpc, http, client });
  } finally {
    client?.close();
    server.kill();
    await ended;
  }
}
