import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

function helpsOf(build, commands) {
  const script = fileURLToPath(new URL('print-helps.mjs', import.meta.url));
  const words = [script, join(build, 'dist/services/cli/main.js'), ...commands];
  return execFileSync(process.execPath, words, { encoding: 'utf8' }).split('\0');
}

/** For each command, the flags and variables that its help lists. A flag that takes a value ends in `<`. */
export function flagsOf(build, commands) {
  const helps = helpsOf(build, commands);
  const flagsIn = (help) => help.match(/(?<=^ {2}(-\w, )?)--[a-z-]+( <)?|RITZSCAPE_[A-Z_]+/gm);
  return Object.fromEntries(commands.map((command, at) => [command, flagsIn(helps[at])]));
}

export function commandsOf(build, parent = '') {
  const [help] = helpsOf(build, [parent]);
  if (!/^Usage: .*\[command\]/.test(help)) return [parent];
  const names = [...help.matchAll(/^ {2}(?!ritzscape|help)([a-z]+) /gm)].map(([, name]) => name);
  return names.flatMap((name) => commandsOf(build, `${parent} ${name}`.trim()));
}
