import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { packageRoot } from '../../services/model/package.ts';
import { addon } from '../../services/native/addon.ts';
import { digestOf, fileIn, usualPlaces } from '../../services/native/places.ts';
import { cliJson, scratchFolder, startProcess, until } from '../support/processes.ts';

const OBTAIN = `import { obtainAddon } from '${pathToFileURL(join(packageRoot, 'dist/services/native/obtain.js'))}';
  try { console.log(obtainAddon(...JSON.parse(process.argv[1]))); } catch (error) { console.log(error.message); }`;

/** A package with no binary, and a compiler that runs `script` and then hands over the real binary at once. */
function installation(script = '') {
  const folder = join(scratchFolder(), 'a space');
  const [packaged, cache, compiler, calls] = ['build', 'cache', 'c++', 'calls'].map((name) => join(folder, name));
  mkdirSync(folder);
  const setCompiler = (lines) =>
    writeFileSync(
      compiler,
      `#!/bin/sh\necho "$*" >> "${calls}"\necho noise\n${lines}\nfor last; do :; done\ncp "${addon().file}" "$last"\n`,
      { mode: 0o755 },
    );
  setCompiler(script);
  const places = { ...usualPlaces(), folders: [packaged, cache] };
  const start = ({ env, options = {}, ...changes } = {}) => {
    const words = ['--input-type=module', '--eval', OBTAIN, JSON.stringify([{ ...places, ...changes }, options])];
    return startProcess(process.execPath, words, { env: { CXX: compiler, ...env }, detached: true });
  };
  return {
    packaged,
    cache,
    binaryIn: (where, changes) => fileIn(where, { ...places, ...changes }, 'node'),
    setCompiler,
    start,
    obtain: async (changes) => (await start(changes).ended).stdout.trim(),
    builds: () => (existsSync(calls) ? readFileSync(calls, 'utf8').split('addon.cc').length - 1 : 0),
  };
}

const NO_COMPILER = { env: { CXX: '', PATH: '' } };

it('builds once for processes that start together, and then needs no compiler', async () => {
  const { obtain, builds, packaged, binaryIn } = installation('sleep 0.3');
  expect(await Promise.all([obtain(), obtain(), obtain()])).toEqual(Array(3).fill(binaryIn(packaged)));
  expect(await obtain(NO_COMPILER)).toBe(binaryIn(packaged));
  expect([builds(), readdirSync(packaged).length]).toEqual([1, 1]);
});

it('builds into the cache if the package cannot be written, and says so if neither can', async () => {
  const { obtain, packaged, cache, binaryIn } = installation();
  writeFileSync(packaged, '');
  expect(await obtain({ folders: [packaged] })).toMatch(/cannot write to .*XDG_CACHE_HOME/);
  expect(await obtain()).toBe(binaryIn(cache));
});

it.each([
  [{}, /does not load/],
  [{ platform: 'darwin-arm64' }, /is for darwin-arm64, and this is /],
  [{ digest: '0123456789ab' }, /made from other sources/],
])('says why a prebuilt binary with %o is no use, and builds one when it can', async (changes, cause) => {
  const { obtain, packaged, binaryIn } = installation();
  mkdirSync(packaged);
  writeFileSync(binaryIn(packaged, changes), 'not a library');
  const message = await obtain(NO_COMPILER);
  expect(message).toMatch(cause);
  expect(message).toContain('No C++ compiler');
  expect(await obtain()).toBe(binaryIn(packaged));
});

it('blames neither Windows nor a wrong CXX on a missing compiler', async () => {
  const { obtain, builds } = installation();
  expect(await obtain({ platform: 'win32-x64' })).toContain('WSL');
  expect(await obtain({ env: { CXX: 'no-such-compiler' } })).toContain('CXX is "no-such-compiler"');
  expect(builds()).toBe(0);
});

it('keeps the log of a failed build, and tries again only when asked or with another compiler', async () => {
  const { obtain, builds, setCompiler, packaged, binaryIn } = installation('echo "a.h: error: no" >&2; exit 1');
  const [message, other] = await Promise.all([obtain(), obtain()]);
  expect(message).toContain('a.h: error: no');
  expect(readFileSync(/The log is (.*\.log)/.exec(message)[1], 'utf8')).toContain('a.h: error: no');
  expect([other, await obtain(), builds()]).toEqual([message, message, 1]);
  expect([await obtain({ options: { retriesFailure: true } }), builds()]).toEqual([message, 2]);
  setCompiler('');
  expect(await obtain()).toBe(binaryIn(packaged));
});

it('counts a binary that builds but does not load as a failure', async () => {
  const { obtain, builds } = installation('for last; do :; done; echo junk > "$last"; exit');
  expect(await obtain()).toMatch(/failed: .*draft\.node/);
  await obtain();
  expect(builds()).toBe(1);
});

it('starts an interrupted build again', async () => {
  const { start, obtain, builds, packaged, binaryIn } = installation('[ -z "$PAUSE" ] || sleep "$PAUSE"');
  const first = start({ env: { PAUSE: '60' } });
  await until(builds, 'the compiler');
  process.kill(-first.pid, 'SIGINT');
  await first.ended;
  expect(await obtain()).toBe(binaryIn(packaged));
  expect(readdirSync(packaged)).toHaveLength(1);
});

it('names a binary for its sources', () => {
  const sources = scratchFolder();
  const digests = ['one', 'two'].map((text) => {
    writeFileSync(join(sources, 'simd.h'), text);
    return digestOf(sources);
  });
  expect(digests[0]).not.toBe(digests[1]);
});

it('has doctor name the binary in use, or the true cause', async () => {
  expect((await cliJson('doctor')).kernelFile).toBe(addon().file);
  const { kernelFile, engines } = await cliJson('doctor', { env: { RITZSCAPE_NATIVE: 'off' } });
  expect([kernelFile, engines[0].problem]).toEqual([undefined, expect.stringContaining('RITZSCAPE_NATIVE is off')]);
  expect(engines[0].problem).not.toContain('compiler');
});
