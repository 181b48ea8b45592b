import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot } from '../services/model/package.ts';

export const CLI: string = join(packageRoot, 'dist/services/cli/main.js');

type Word = string | number;

function runJson<Result>(command: string, words: Word[]): Result {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  return JSON.parse(
    execFileSync(command, words.map(String), { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }),
  );
}

export function ritzscape<Result>(...words: Word[]): Result {
  return runJson(process.execPath, [CLI, ...words, '--json']);
}

/** Debian's python3-* packages belong to /usr/bin/python3; PYTHON names another. */
export function peer<Result>(script: string, ...words: Word[]): Result {
  return runJson(process.env.PYTHON ?? '/usr/bin/python3', [join(packageRoot, 'bench/peers', script), ...words]);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
