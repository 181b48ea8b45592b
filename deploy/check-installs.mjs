// Installs the committed tree outside the checkout, and uses each install as a new user would. Node's path and the
// package's both hold a space. The npm is the one on the PATH.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { root } from './setup/stale.mjs';

const run = promisify(execFile);
const scratch = mkdtempSync(join(tmpdir(), 'ritzscape-installs-'));
const nodeFolder = join(scratch, 'my node/bin');
const cache = join(scratch, 'my cache');
// What `npm run` exports would point the installs back at the checkout.
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|RITZSCAPE_|CXX$)/.test(name));
const withTools = {
  ...Object.fromEntries(inherited),
  PATH: nodeFolder + delimiter + process.env.PATH,
  XDG_CACHE_HOME: cache,
};
const withNodeAlone = { ...withTools, PATH: nodeFolder };

async function exerciseServer({ folder, bin, env }) {
  const server = spawn(bin, ['serve', '--json', '--grpc-port', '0', '--http-port', '0'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit');
  try {
    const { grpc, http } = JSON.parse(await Promise.race([once(server.stdout, 'data'), ended]));
    const get = async (path) => {
      const response = await fetch(http + path);
      assert.equal(response.status, 200, path);
      return response.text();
    };
    const [script] = /\/assets\/[^"]+\.js/.exec(await get('/'));
    assert.match(await get(script), /Catalog/);
    const { states } = JSON.parse(await get('/api/v1/states'));
    assert.match(await get(`/api/v1/states/${states[0].id}/field.png`), /PNG/);
    const program = `import { RitzscapeClient } from 'ritzscape';
      const client = new RitzscapeClient({ address: '${grpc}' });
      console.log((await client.runs()).items[0].engine);
      client.close();`;
    return (await run('node', ['--input-type=module', '--eval', program], { cwd: folder, env })).stdout.trim();
  } finally {
    server.kill();
    await ended;
  }
}

async function install(name, ...words) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await run('npm', ['install', '--no-audit', '--no-fund', ...words], { cwd: folder, env: withTools });
  return {
    folder,
    bin: join(folder, 'node_modules/.bin/ritzscape'),
    binaries: join(folder, 'node_modules/ritzscape/services/native/build'),
  };
}

async function explore({ folder, bin, env }, data) {
  const words = `explore --preset paper-1d --runs 4 --seed 1 --http-port 0 --json --data ${data}`.split(' ');
  const { stdout, stderr } = await run(bin, words, { cwd: folder, env });
  const { campaign, states } = JSON.parse(stdout);
  assert.equal(campaign.runs.converged, 4);
  assert.equal(states[0].energy.toFixed(9), '0.075030596');
  return stderr;
}

/** Two campaigns start together, so that they contend for any build. */
async function check(name, user, { engine = /^native/, builds = 0, says = /Campaign/ } = {}) {
  rmSync(join(user.folder, '.ritzscape'), { recursive: true, force: true });
  assert.equal((await run(user.bin, ['--help'], { env: user.env })).stderr, '');
  const said = (await Promise.all([explore(user, '.ritzscape'), explore(user, '.ritzscape-2')])).join('');
  assert.equal(said.match(/Compiling/g)?.length ?? 0, builds, said);
  assert.match(said, says);
  const used = await exerciseServer(user);
  assert.match(used, engine);
  console.log(`${name}: ran a campaign on ${used}, and served the dashboard and the client`);
}

async function checkTarball(clone) {
  await run('npm', ['pack'], { cwd: clone, env: withTools });
  const tarball = readdirSync(clone).find((name) => name.endsWith('.tgz'));
  const installed = await install('from a tarball', '--ignore-scripts', join(clone, tarball));
  const [bare, equipped] = [withNodeAlone, withTools].map((env) => ({ ...installed, env }));
  await check('tarball, scripts off, no compiler', bare);

  const [prebuilt] = readdirSync(installed.binaries);
  writeFileSync(join(installed.binaries, prebuilt), 'not a library');
  await check('its binary does not load, no compiler', bare, { engine: /^wasm/, says: /not load.*No C\+\+ compiler/ });
  await check('its binary does not load, a compiler', equipped, { builds: 1 });

  // A file in the folder's place stops root as well.
  rmSync(installed.binaries, { recursive: true });
  writeFileSync(installed.binaries, '');
  await check('no binary, and the package cannot be written', equipped, { builds: 1 });
  assert.deepEqual(readdirSync(join(cache, 'ritzscape')), [prebuilt]);
  rmSync(cache, { recursive: true });
}

async function checkGitUrl(clone) {
  const words = ['--allow-git=root', `git+${pathToFileURL(clone)}`];
  await check('git URL', { ...(await install('from git', '--ignore-scripts=false', ...words)), env: withTools });
  const { bin } = await install('from git, unbuilt', '--ignore-scripts', ...words);
  await assert.rejects(run(bin, ['list'], { env: withTools }), /only if scripts are on/);
  console.log('git URL, scripts off: said why it cannot run');
}

try {
  mkdirSync(nodeFolder, { recursive: true });
  copyFileSync(process.execPath, join(nodeFolder, 'node'));
  const clone = join(scratch, 'my clone');
  await run('git', ['clone', '--quiet', root, clone]);
  await checkTarball(clone);
  await checkGitUrl(clone);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
