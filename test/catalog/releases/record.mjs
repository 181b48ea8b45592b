// Reads a past release's catalog as well as today's, so it imports from neither.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';

const COORDINATES = [0.1, 0.35, 0.6, 0.85];
const TRACED_RUNS = 2;

/** A window that spans the whole folder finds what Postgres repeats across its databases and its log. */
export function packFolder(folder, file) {
  const words = '-c --sort=name --owner=0 --group=0 --numeric-owner --mtime=@0 --exclude=postmaster.pid postgres';
  const tar = execFileSync('tar', words.split(' '), { cwd: folder, maxBuffer: 2 ** 28 });
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: 10,
    [constants.BROTLI_PARAM_LARGE_WINDOW]: 1,
    [constants.BROTLI_PARAM_LGWIN]: 26,
  };
  writeFileSync(file, brotliCompressSync(tar, { params }));
}

export function unpackFolder(file, folder) {
  const params = { [constants.BROTLI_DECODER_PARAM_LARGE_WINDOW]: 1 };
  execFileSync('tar', ['-xmf', '-'], { cwd: folder, input: brotliDecompressSync(readFileSync(file), { params }) });
  return folder;
}

async function listed(catalog, kind, filter) {
  return (await catalog[kind]({ ...filter, pageSize: 1000 })).items;
}

async function byId(items, read) {
  const entries = [];
  for (const item of items) entries.push([item.id, await read(item)]);
  return Object.fromEntries(entries);
}

/** Whole points, in any dimension. */
function pointsIn({ dim }) {
  return COORDINATES.length % dim === 0 ? COORDINATES : Array(dim).fill(COORDINATES).flat();
}

/** What one campaign came to. The first release has no transitions. */
export async function resultOf(catalog, campaignId) {
  return {
    campaign: await catalog.campaign(campaignId),
    states: await listed(catalog, 'states', { campaignId }),
    runs: await listed(catalog, 'runs', { campaignId }),
    transitions: await catalog.transitions?.({ campaignId }),
  };
}

/** All that a small catalog says of itself, as JSON. */
export async function recordOf(catalog) {
  const [campaigns, states] = [await listed(catalog, 'campaigns'), await listed(catalog, 'states')];
  const runs = await byId(campaigns, ({ id }) => listed(catalog, 'runs', { campaignId: id }));
  const traced = Object.values(runs).flatMap((each) => each.filter(({ network }) => network).slice(0, TRACED_RUNS));
  const record = {
    problems: await listed(catalog, 'problems'),
    campaigns,
    runs,
    states,
    campaignStates: await byId(campaigns, async (campaign) => {
      const reached = await listed(catalog, 'states', { campaignId: campaign.id });
      return reached.map(({ id, hits, guidedHits, visits }) => ({ id, hits, guidedHits, visits }));
    }),
    coverage: await byId(campaigns, ({ id }) => catalog.coverage(id)),
    phaseDiagrams: await byId(campaigns, ({ id }) => catalog.phaseDiagrams(id)),
    fields: await byId(states, async ({ id }) => {
      const { shape, lengths, values } = await catalog.field(id);
      return { shape, lengths, sha256: createHash('sha256').update(values).digest('hex') };
    }),
    histories: await byId(traced, async ({ id }) => (await catalog.run(id)).history),
    networkValues: await byId(traced, ({ id, campaignId }) =>
      catalog.evaluate(id, pointsIn(campaigns.find((each) => each.id === campaignId).problem)),
    ),
    stateValues: await byId(states, ({ id, problem }) => catalog.evaluate(id, pointsIn(problem))),
    transitions: await catalog.transitions?.(),
    edges: await catalog.edges?.(),
  };
  return JSON.parse(JSON.stringify(record));
}
