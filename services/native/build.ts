import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UnavailableError } from '../model/errors.ts';
import { packageRoot } from '../model/package.ts';
import type { BuildOrder } from './build-process.ts';
import { findCompiler } from './compiler.ts';
import { fileIn, type Places } from './places.ts';

export const BUILD_COMMAND: string = `npm run build:native --prefix "${packageRoot}"`;

export function isWritable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function changeTimeOf(file: string): number | null {
  return existsSync(file) ? statSync(file).mtimeMs : null;
}

/** Throws if the log is of this very compiler's failure. */
function throwLoggedFailure({ log, logHeading, compiler }: BuildOrder): void {
  const [heading, ...lines] = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [];
  if (heading !== logHeading) return;
  const firstError = lines.find((line) => /\berror:/.test(line)) ?? lines.at(-1) ?? '';
  throw new UnavailableError(
    `Building it with ${compiler.program} failed: ${firstError.trim().slice(0, 300)}\n` +
      `The log is ${log}. Another compiler, named in CXX, is tried at once. To try this one again: ${BUILD_COMMAND}`,
  );
}

/**
 * Builds the addon, or waits for whoever is building it. Throws the cause and the remedy if there is no new binary.
 * `seen` holds the change time of each binary that the caller could not use.
 */
export function buildAddon(places: Places, seen: Map<string, number | null>, retriesFailure: boolean): string {
  if (places.platform.startsWith('win32')) {
    throw new UnavailableError('It cannot be built for Windows. Run Ritzscape in WSL.');
  }
  const compiler = findCompiler();
  const folder = places.folders.find(isWritable);
  if (!folder) {
    throw new UnavailableError(
      `It cannot be built, since this user cannot write to ${places.folders.join(' or ')}. Set XDG_CACHE_HOME to a folder that can be written.`,
    );
  }
  const [binary, log] = [fileIn(folder, places, 'node'), fileIn(folder, places, 'log')];
  const order: BuildOrder = {
    sources: places.sources,
    compiler,
    binary,
    log,
    logHeading: JSON.stringify(compiler),
    seen: [seen.get(binary) ?? null, changeTimeOf(log)],
  };
  if (!retriesFailure) throwLoggedFailure(order);
  const builder = join(packageRoot, 'dist/services/native/build-process.js');
  const { stdout, error } = spawnSync(process.execPath, [builder, JSON.stringify(order)], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (changeTimeOf(binary) !== order.seen[0]) return binary;
  throwLoggedFailure(order);
  throw new UnavailableError(
    `Its build stopped (${error?.message ?? (stdout.trim() || 'interrupted')}). The next command starts it again.`,
  );
}
