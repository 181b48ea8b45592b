import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

const COORDINATES = [0.1, 0.35, 0.6, 0.85, 0.2, 0.45, 0.7, 0.95];
/** Later runs may not keep their networks, and would be trained again. */
const DETAILED_RUNS = 2;

async function listed(client, kind, filter) {
  const items = [];
  let pageToken;
  do {
    const page = await client[kind]({ ...filter, pageToken, pageSize: 1000 });
    items.push(...page.items);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return items;
}

async function inTurn(items, read) {
  const results = [];
  for (const item of items) results.push(await read(item));
  return results;
}

function hashed({ values, ...field }) {
  return { ...field, sha256: createHash('sha256').update(values).digest('hex') };
}

/** The summaries that new landings are matched against. Only an archive shows them. */
async function storedSummaries(client) {
  const lines = gunzipSync(await buffer(client.dump()))
    .toString()
    .split('\n');
  const rows = lines.filter((line) => line.startsWith('states ')).flatMap((line) => JSON.parse(line.slice(7)));
  return new Map(rows.map(({ id, summary }) => [id, summary]));
}

async function readCampaign(client, { runs: counts, ...campaign }) {
  const filter = { campaignId: campaign.id };
  const point = COORDINATES.slice(0, campaign.problem.dim);
  const runs = await listed(client, 'runs', filter);
  const reached = await listed(client, 'states', filter);
  return {
    ...campaign,
    counts,
    runs,
    reached: reached.map(({ id, hits, guidedHits, visits }) => ({ id, hits, guidedHits, visits })),
    trainings: await inTurn(runs.filter(({ network }) => network).slice(0, DETAILED_RUNS), async ({ id }) => {
      const { history, lengths } = await client.run(id);
      return { history, lengths, values: await client.evaluate(id, point) };
    }),
    coverage: await client.coverage(campaign.id),
    phaseDiagrams: await client.phaseDiagrams(campaign.id),
  };
}

/** All that a catalog says of itself. Its lists are arrays, so that an extra item is not taken for a new key. */
export async function readCatalog(client) {
  const summaries = await storedSummaries(client);
  // The first releases have no searches.
  const [transitions, edges] = client.transitions ? [await client.transitions(), await client.edges()] : [[], []];
  return {
    problems: await listed(client, 'problems'),
    states: await inTurn(await listed(client, 'states'), async (state) => ({
      ...state,
      field: hashed(await client.field(state.id)),
      values: await client.evaluate(state.id, COORDINATES.slice(0, state.problem.dim)),
      summary: summaries.get(state.id),
    })),
    campaigns: await inTurn((await listed(client, 'campaigns')).reverse(), (each) => readCampaign(client, each)),
    transitions,
    edges,
    paths: await inTurn(transitions.slice(0, 1), ({ saddleId }) => client.transitionPath(saddleId)),
  };
}
