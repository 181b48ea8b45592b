import { join } from 'node:path';
import { packageRoot } from '../services/model/package.ts';
import { findProgram, startProcess } from '../test/support/processes.ts';
import { PYTHON } from '../test/support/system-packages.ts';

type Word = string | number;

/** Words that keep a command to the first `cores` cores, with every thread that it starts. */
export function onCores(cores: number): string[] {
  if (!findProgram('taskset'))
    throw new Error('The benchmarks need taskset, from util-linux, to hold each side to its cores.');
  return ['taskset', '-c', `0-${cores - 1}`];
}

/** Runs on one core, and returns the JSON that it prints. */
export async function runJson<Result>(...words: Word[]): Promise<Result> {
  const [command, ...rest] = [...onCores(1), ...words.map(String)];
  const { code, stdout, stderr } = await startProcess(command, rest, {
    env: { OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' },
  }).ended;
  if (code !== 0) throw new Error(`${words.join(' ')} failed:\n${stderr}`);
  return JSON.parse(stdout);
}

export function peerScript(name: string): string {
  return join(packageRoot, 'bench/peers', name);
}

export function peer<Result>(script: string, ...words: Word[]): Promise<Result> {
  return runJson(PYTHON, peerScript(script), ...words);
}

export async function inTurn<Result>(count: number, work: (index: number) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < count; index++) results.push(await work(index));
  return results;
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Of this whole process. On one core it is what a clock would show, were nothing else running. */
export async function cpuSecondsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

export function runsAsked(usual: number): number {
  const runs = Number(process.env.BENCH_RUNS ?? usual);
  if (!(Number.isInteger(runs) && runs > 0)) throw new Error('BENCH_RUNS must be a positive whole number.');
  return runs;
}
