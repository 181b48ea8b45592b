// Has a built release write the fixtures of upgrade.test.ts, as COMMIT/contents.mjs describes them:
//   node test/catalog/releases/make.mjs RELEASE_FOLDER test/catalog/releases/COMMIT
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { packFolder, recordOf, resultOf, unpackFolder } from './record.mjs';

if (process.argv.length !== 4) {
  console.error('Usage: make.mjs RELEASE_FOLDER OUT_FOLDER');
  process.exit(2);
}
const [release, out] = process.argv.slice(2).map((path) => resolve(path));
const cli = join(release, 'dist/services/cli/main.js');
const connect = pathToFileURL(join(release, 'dist/services/cli/connect.js')).href;
const { withCatalog } = await import(connect);
const { COMPLETED, FOLLOW_UPS, INTERRUPTED } = await import(pathToFileURL(join(out, 'contents.mjs')).href);
const scratch = mkdtempSync(join(tmpdir(), 'ritzscape-'));

async function finish(catalog, starting) {
  const { id } = await starting;
  for await (const _ of catalog.watch(id));
  return id;
}

function interrupt(folder, interruption) {
  const script = fileURLToPath(new URL('interrupt.mjs', import.meta.url));
  const words = [script, connect, folder, JSON.stringify(interruption)];
  if (spawnSync(process.execPath, words, { stdio: 'inherit' }).signal !== 'SIGKILL')
    throw new Error('The campaign ended before it could be interrupted. Give it more runs or longer training.');
}

try {
  const folder = mkdtempSync(join(scratch, 'written-'));
  await withCatalog({ data: folder }, async (catalog) => {
    const ids = {};
    for (const input of COMPLETED) ids[input.name] = await finish(catalog, catalog.launch(input));
    for (const start of FOLLOW_UPS) await finish(catalog, start(catalog, ids));
    // The folder keeps the boundaries that have been solved for.
    for (const id of Object.values(ids)) await catalog.phaseDiagrams(id);
  });
  for (const interruption of INTERRUPTED) interrupt(folder, interruption);

  const packed = join(out, 'folder.tar.br');
  packFolder(folder, packed);
  execFileSync(process.execPath, [cli, 'dump', '--data', folder, '--out', join(out, 'archive.gz')]);

  const data = unpackFolder(packed, mkdtempSync(join(scratch, 'unpacked-')));
  const record = await withCatalog({ data }, async (catalog) => {
    const opened = await recordOf(catalog);
    const resumed = [];
    for (const { id } of opened.campaigns.filter(({ status }) => status === 'running'))
      resumed.push(await resultOf(catalog, await finish(catalog, catalog.resume(id))));
    return { inputs: COMPLETED, opened, resumed };
  });
  writeFileSync(join(out, 'record.json'), `${JSON.stringify(record)}\n`);
} finally {
  rmSync(scratch, { recursive: true });
}
