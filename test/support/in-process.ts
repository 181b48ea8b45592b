// The command line without a process of its own, which takes longer to start than most commands take to run. Signals,
// exits, `serve`, `worker` and variables in the environment need the real one, in processes.ts.
import { AsyncLocalStorage } from 'node:async_hooks';
import { format } from 'node:util';
import { vi } from 'vitest';
import { runCommand } from '../../services/cli/program.ts';
import { jsonOf, listOf } from './processes.ts';

const outputs = new AsyncLocalStorage();
/** Commands that overlap share this process's folder. */
let borrowed: ReturnType<typeof borrowProcess> | undefined;

function capture(owner, method, stream, textOf) {
  const original = owner[method].bind(owner);
  return vi.spyOn(owner, method).mockImplementation((...given) => {
    const output = outputs.getStore();
    if (!output) return original(...given);
    output[stream] += textOf(...given);
    return true;
  });
}

function borrowProcess(cwd) {
  const home = process.cwd();
  const handlers = ['SIGINT', 'SIGTERM'].map((signal) => [signal, process.listeners(signal)]);
  process.chdir(cwd);
  const lineOf = (...parts) => `${format(...parts)}\n`;
  const spies = [
    capture(console, 'log', 'stdout', lineOf),
    capture(console, 'error', 'stderr', lineOf),
    capture(process.stdout, 'write', 'stdout', String),
    capture(process.stderr, 'write', 'stderr', String),
  ];
  const giveBack = () => {
    for (const spy of spies) spy.mockRestore();
    for (const [signal, before] of handlers)
      for (const handler of process.listeners(signal)) if (!before.includes(handler)) process.off(signal, handler);
    process.chdir(home);
    // While it is on, every promise in this process is slower.
    outputs.disable();
    borrowed = undefined;
  };
  return { cwd, commands: 0, giveBack };
}

/** A string is split at spaces; an array is passed as it is. */
export async function cli(words, { cwd = process.cwd(), ...others } = {}) {
  if (Object.keys(others).length > 0) throw new Error(`Only a real process takes ${Object.keys(others)}.`);
  borrowed ??= borrowProcess(cwd);
  if (borrowed.cwd !== cwd) throw new Error(`Another command is still running in ${borrowed.cwd}.`);
  borrowed.commands++;
  const output = { stdout: '', stderr: '' };
  try {
    await outputs.run(output, () => runCommand(listOf(words)));
    return { code: process.exitCode ?? 0, ...output };
  } finally {
    process.exitCode = undefined;
    if (--borrowed.commands === 0) borrowed.giveBack();
  }
}

/** Runs a command that must succeed, and returns its JSON. */
export async function cliJson(words, options) {
  return jsonOf(words, await cli([...listOf(words), '--json'], options));
}
