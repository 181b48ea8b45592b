import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { packageRoot } from '../../services/model/package.ts';

const running = new Set();
const folders = [];

afterAll(async () => {
  await Promise.all([...running].map((each) => each.stop(each.finalSignal)));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'ritzscape-')));
  return folders.at(-1);
}

export async function until(condition, what, seconds = 90) {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(40)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${typeof what === 'function' ? what() : what}`);
}

/** A child process that is killed with the test file, if not before. */
export function startProcess(command, words, { env, finalSignal = 'SIGKILL', ...options } = {}) {
  const child = spawn(command, words, {
    ...options,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const handle = {
    finalSignal,
    pid: child.pid,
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
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      handle[stream] += text;
    });
  }
  running.add(handle);
  return handle;
}

/** A string is split at spaces; an array is passed as it is. */
export function startCli(words, options) {
  const list = typeof words === 'string' ? words.split(' ') : words;
  return startProcess(process.execPath, [join(packageRoot, 'dist/services/cli/main.js'), ...list], options);
}

export const cli = (words, options) => startCli(words, options).ended;

/** Runs a command that must succeed, and returns its JSON. */
export async function cliJson(words, options) {
  const { code, stdout, stderr } = await cli(
    typeof words === 'string' ? `${words} --json` : [...words, '--json'],
    options,
  );
  if (code !== 0) throw new Error(`ritzscape ${words} exited with ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}
