// Has a built release write the fixtures of upgrade.test.ts:
//   node test/catalog/releases/make.mjs RELEASE_FOLDER test/catalog/releases/COMMIT
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { packFolder, recordOf, unpackFolder } from './record.mjs';

const network = { width: 8, blocks: 1 };
const COMPLETED = [
  { name: 'line', dim: 1, epsilon: 0.04, mass: 0.6, runs: 8, seed: 1, network },
  { name: 'sweep', dim: 2, epsilon: 0.06, mass: [0, 0.2, 0.4], runs: 3, seed: 2, network },
  { name: 'oblong', dim: 2, lengths: [1.5, 1], epsilon: 0.04, mass: 0.4, runs: 4, seed: 3, method: 'grid' },
];
const INTERRUPTED = {
  name: 'interrupted',
  dim: 2,
  epsilon: 0.04,
  mass: 0.1,
  runs: 20,
  seed: 4,
  network,
  training: { innerSteps: 600 },
};

if (process.argv.length !== 4) {
  console.error('Usage: make.mjs RELEASE_FOLDER OUT_FOLDER');
  process.exit(2);
}
const [release, out] = process.argv.slice(2).map((path) => resolve(path));
const cli = join(release, 'dist/services/cli/main.js');
const connect = pathToFileURL(join(release, 'dist/services/cli/connect.js')).href;
const { withCatalog } = await import(connect);
const scratch = mkdtempSync(join(tmpdir(), 'ritzscape-'));

async function finish(catalog, starting) {
  for await (const _ of catalog.watch((await starting).id));
}

/** In the oblong box. In a row or staggered, they are two states of one name. */
function twoDroplets(stagger) {
  const [shape, lengths] = [[72, 48], COMPLETED[2].lengths];
  const values = Float64Array.from({ length: 72 * 48 }, (_, at) => {
    const [x, y] = [Math.floor(at / 48) / 48, (at % 48) / 48];
    const across = Math.abs(y - 0.5);
    const distance = Math.hypot((x % 0.75) - 0.375, stagger && x >= 0.75 ? 0.5 - across : across);
    return Math.tanh((distance - 0.25) / 0.057);
  });
  return { shape, lengths, values };
}

function interrupt(folder) {
  const script = fileURLToPath(new URL('interrupt.mjs', import.meta.url));
  const words = [script, connect, folder, JSON.stringify(INTERRUPTED)];
  if (spawnSync(process.execPath, words, { stdio: 'inherit' }).signal !== 'SIGKILL')
    throw new Error('The campaign ended before it could be interrupted. Give it more runs or longer training.');
}

try {
  const folder = mkdtempSync(join(scratch, 'written-'));
  await withCatalog({ data: folder }, async (catalog) => {
    for (const input of COMPLETED) await finish(catalog, catalog.launch(input));
    const { epsilon, mass } = COMPLETED[2];
    for (const stagger of [false, true]) await finish(catalog, catalog.import(twoDroplets(stagger), { epsilon, mass }));
  });
  interrupt(folder);

  mkdirSync(out, { recursive: true });
  const packed = join(out, 'folder.tar.br');
  packFolder(folder, packed);
  execFileSync(process.execPath, [cli, 'dump', '--data', folder, '--out', join(out, 'archive.gz')]);

  const data = unpackFolder(packed, mkdtempSync(join(scratch, 'unpacked-')));
  const record = await withCatalog({ data }, async (catalog) => {
    const opened = await recordOf(catalog);
    const { id } = opened.campaigns.find(({ status }) => status === 'running');
    await finish(catalog, catalog.resume(id));
    const [campaign, states] = [await catalog.campaign(id), (await catalog.states({ campaignId: id })).items];
    return { inputs: COMPLETED, opened, resumed: { campaign, states } };
  });
  writeFileSync(join(out, 'record.json'), `${JSON.stringify(record)}\n`);
} finally {
  rmSync(scratch, { recursive: true });
}
