// Installs the committed tree three ways, outside the checkout, and uses each as a new user would.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './setup/stale.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'ritzscape-installs-'));
// What `npm run` exports would point the installs back at the checkout.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|RITZSCAPE_)/.test(name)));
const run = (cwd, command, ...words) => execFileSync(command, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

async function exerciseServer(folder, bin) {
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
    return run(folder, process.execPath, '--input-type=module', '--eval', program).trim();
  } finally {
    server.kill();
    await ended;
  }
}

async function check(name, expectedEngine, ...installWords) {
  const folder = join(scratch, name.replace(/\W+/g, '-'));
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', ...installWords);
  const bin = join(folder, 'node_modules/.bin/ritzscape');
  const { campaign, states } = JSON.parse(
    run(folder, bin, ...'explore --preset paper-1d --runs 4 --seed 1 --http-port 0 --json'.split(' ')),
  );
  assert.equal(campaign.runs.converged, 4);
  assert.equal(states[0].energy.toFixed(9), '0.075030596');
  const engine = await exerciseServer(folder, bin);
  assert.match(engine, expectedEngine);
  console.log(`${name}: ran a campaign on ${engine}, and served the dashboard and the client`);
}

try {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', root, clone);
  run(clone, 'npm', 'pack');
  const tarball = join(
    clone,
    readdirSync(clone).find((name) => name.endsWith('.tgz')),
  );
  await check('tarball', /^native/, tarball);
  await check('tarball, --ignore-scripts', /^wasm/, '--ignore-scripts', tarball);
  await check('git URL', /^native/, `git+${pathToFileURL(clone)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
