// Earlier commits are built, and their results kept, in the user's cache, which every checkout shares.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { cpus, homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { runCase } from './run-case.mjs';

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ritzscape-compare');
const RECORDERS = ['build.mjs', 'run-case.mjs', 'read-catalog.mjs'];

/** Exports and builds a commit, as far as that is still to do, and returns the folder. */
export function builtCommit(repository, commit) {
  const folder = join(CACHE, commit, 'build');
  if (!existsSync(folder)) {
    mkdirSync(dirname(folder), { recursive: true });
    const partial = mkdtempSync(`${folder}-`);
    const input = execFileSync('git', ['archive', commit], { cwd: repository, maxBuffer: 2 ** 30 });
    execFileSync('tar', ['-x'], { cwd: partial, input });
    renameSync(partial, folder);
  }
  execFileSync('npm', ['run', '--silent', 'build'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return folder;
}

/** Of all that a commit's result depends on: the steps, how it is recorded, and what decides the rounding. */
function digestOf(steps) {
  const recorders = RECORDERS.map((name) => readFileSync(new URL(name, import.meta.url), 'utf8'));
  const machine = [cpus()[0]?.model, process.arch, process.version, process.env.RITZSCAPE_NATIVE];
  return createHash('sha256')
    .update(JSON.stringify([steps, recorders, machine]))
    .digest('hex')
    .slice(0, 16);
}

/** As `runCase`, for a folder from `builtCommit`. */
export async function runCaseOnce(build, { name, steps }) {
  const file = join(dirname(build), `${name}-${digestOf(steps)}.json`);
  if (!existsSync(file)) {
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(await runCase(build, steps)));
    renameSync(`${file}.${process.pid}`, file);
  }
  return JSON.parse(readFileSync(file, 'utf8'));
}
