// The benchmarks use this too, so it is typed and does not import vitest.
import { execFileSync, type SpawnOptions, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageRoot } from '../../services/model/package.ts';

export interface Ending {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Process {
  pid: number;
  stdout: string;
  stderr: string;
  signal(name: NodeJS.Signals): void;
  stop(name?: NodeJS.Signals): Promise<Ending>;
  printed(pattern: RegExp): Promise<RegExpExecArray>;
  ended: Promise<Ending>;
}

export type Options = SpawnOptions & { finalSignal?: NodeJS.Signals };

const running = new Map<Process, NodeJS.Signals>();
const folders: string[] = [];

export async function cleanUp(): Promise<void> {
  await Promise.all([...running].map(([each, finalSignal]) => each.stop(finalSignal)));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ritzscape-'));
  folders.push(folder);
  return folder;
}

export function findProgram(name: string): string | undefined {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const places = [
    ...(process.env.PATH ?? '').split(delimiter),
    '/usr/sbin',
    ...versions.map((each) => `/usr/lib/postgresql/${each}/bin`),
  ];
  return places.map((place) => join(place, name)).find((path) => existsSync(path));
}

export async function until<Value>(
  condition: () => Value | Promise<Value>,
  what: string | (() => string),
  seconds: number = 90,
): Promise<NonNullable<Value>> {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(40)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${typeof what === 'function' ? what() : what}`);
}

/** A child process that `cleanUp` kills, if nothing has before. */
export function startProcess(
  command: string,
  words: string[],
  { env, finalSignal = 'SIGKILL', ...options }: Options = {},
): Process {
  const child = spawn(command, words, {
    ...options,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const handle: Process = {
    pid: child.pid as number,
    stdout: '',
    stderr: '',
    signal: (name) => child.kill(name),
    stop: (name = 'SIGTERM') => {
      child.kill(name);
      return handle.ended;
    },
    printed: (pattern) =>
      until(
        () => pattern.exec(handle.stderr + handle.stdout),
        () => `${pattern} in:\n${handle.stderr}`,
      ),
    ended: new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (code) => {
        running.delete(handle);
        resolve({ code, stdout: handle.stdout, stderr: handle.stderr });
      });
    }),
  };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      handle[stream] += text;
    });
  }
  running.set(handle, finalSignal);
  return handle;
}

export function listOf(words: string | string[]): string[] {
  return typeof words === 'string' ? words.split(' ') : words;
}

/** A string is split at spaces; an array is passed as it is. */
export function startCli(words: string | string[], options?: Options): Process {
  return startProcess(process.execPath, [join(packageRoot, 'dist/services/cli/main.js'), ...listOf(words)], options);
}

export function cli(words: string | string[], options?: Options): Promise<Ending> {
  return startCli(words, options).ended;
}

export function jsonOf<Result>(words: string | string[], { code, stdout, stderr }: Ending): Result {
  if (code !== 0) throw new Error(`ritzscape ${words} exited with ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Runs a command that must succeed, and returns its JSON. */
export async function cliJson<Result>(words: string | string[], options?: Options): Promise<Result> {
  return jsonOf(words, await cli([...listOf(words), '--json'], options));
}

/** The words that a shell makes of a line. */
export function shellWords(line: string): string[] {
  return execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })
    .trimEnd()
    .split('\n');
}
