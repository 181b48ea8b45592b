// Builds the addon, and leaves either the binary or a log. It is a process of its own, because its caller is
// synchronous and may be a thread that is ended at any moment.
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { lock } from 'proper-lockfile';
import { messageOf } from '../model/errors.ts';
import type { Compiler } from './compiler.ts';
import { RECIPE, type Unit } from './recipe.ts';

export interface BuildOrder {
  sources: string;
  compiler: Compiler;
  binary: string;
  log: string;
  logHeading: string;
  /** When the binary and the log last changed, as the caller saw them. Any other time is another builder's work. */
  seen: (number | null)[];
}

const LOCK_OPTIONS = {
  realpath: false,
  stale: 10_000,
  retries: { retries: 6000, factor: 1, minTimeout: 100 },
  // The lock only saves work: a binary appears whole, whoever makes it.
  onCompromised(): void {},
};

const run = promisify(execFile);
const require = createRequire(import.meta.url);

async function compile({ sources, compiler }: BuildOrder, scratch: string): Promise<string> {
  const headers: string = require('node-api-headers').include_dir;
  const call = (words: string[]): Promise<unknown> =>
    run(compiler.program, [...compiler.words, ...words], { maxBuffer: Number.POSITIVE_INFINITY });
  const objects = RECIPE.units.map((_, index) => join(scratch, `${index}.o`));
  const compileUnit = ({ source, flags }: Unit, index: number): Promise<unknown> => {
    const allFlags = [...RECIPE.compileFlags, ...flags, ...compiler.compileFlags];
    return call([...allFlags, '-I', headers, '-c', join(sources, source), '-o', objects[index]]);
  };
  for (const outcome of await Promise.allSettled(RECIPE.units.map(compileUnit))) {
    if (outcome.status === 'rejected') throw outcome.reason;
  }
  const draft = join(scratch, 'draft.node');
  await call([...RECIPE.linkFlags, ...objects, ...compiler.linkFlags, '-o', draft]);
  // A compiler may link against newer libraries than this machine loads.
  require(draft);
  return draft;
}

async function build(order: BuildOrder): Promise<void> {
  const [folder, prefix] = [join(order.binary, '..'), `${basename(order.binary)}.draft-`];
  for (const name of readdirSync(folder)) {
    if (name.startsWith(prefix)) rmSync(join(folder, name), { recursive: true, force: true });
  }
  const scratch = mkdtempSync(join(folder, prefix));
  console.error('Compiling the native kernels, which is done once…');
  try {
    renameSync(await compile(order, scratch), order.binary);
    rmSync(order.log, { force: true });
  } catch (error) {
    // An interrupted build has not failed, and the next command starts it again.
    if (['SIGINT', 'SIGTERM', 'SIGHUP'].includes((error as { signal?: string }).signal ?? '')) return;
    writeFileSync(order.log, `${order.logHeading}\n${messageOf(error)}\n`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function buildUnlessDone(order: BuildOrder): Promise<void> {
  const release = await lock(order.binary, LOCK_OPTIONS);
  try {
    const now = [order.binary, order.log].map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? null);
    if (now.every((time, index) => time === order.seen[index])) await build(order);
  } finally {
    await release().catch(() => undefined);
  }
}

try {
  await buildUnlessDone(JSON.parse(process.argv[2]));
} catch (error) {
  console.log(messageOf(error));
  process.exitCode = 1;
}
