import { afterEach, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { campaignFile } from '../../services/input/campaign-file.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, essence, finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { serveEmptyCatalog } from '../support/served.ts';

const ONE_START = { method: 'grid', starts: 'random', runs: 1, seed: 1 };
const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, ...ONE_START };
/** It has so many states that each wave of hops sets out from new ones. */
const WALLED = { ...COPOLYMER, mass: 0.3, lengths: [17, 14], boundary: 'no-flux' };
const LINE = { ...COPOLYMER, epsilon: 0.4, lengths: [12] };

const { queue, coordinator, server, client } = await serveEmptyCatalog(2);
afterEach(async () => {
  for (const { id } of (await coordinator.campaigns()).items) await coordinator.delete(id);
});

const at = (words) => `${words} --server ${server.address}`;
const ended = async (started) => finish(coordinator, (await started).id);
/** Nine layers suit this line best. A few more or fewer are stable, since no descent can change their number. */
function importLayers(count) {
  const values = Float64Array.from({ length: 256 }, (_, index) =>
    Math.tanh(2 * Math.cos((2 * Math.PI * count * index) / 256)),
  );
  return ended(
    client.import(
      { shape: [256], lengths: [30], values },
      { functional: 'ohta-kawasaki', epsilon: 0.2, sigma: 1, mass: 0, asIs: true },
    ),
  );
}
const hopsIn = ({ runs }) => runs.filter(({ origin }) => origin === 'hop');
const contents = ({ states, runs }) => ({
  states: essence(states),
  runs: runs.map(({ origin, seed, sourceStateId, stateId, energy }) => [origin, seed, sourceStateId, stateId, energy]),
});

it('says by how much it lowered the energy, and that it could not the next time', async () => {
  const { campaign, states } = await importLayers(7);
  const { code, stdout } = await cli(at(`deepen ${campaign.id} --runs 4`));
  const deepened = await finish(coordinator, campaign.id);
  const [before, after] = [states[0], deepened.states[0]];
  expect(code).toBe(0);
  expect(after.energy).toBeLessThan(before.energy);
  const fall = (before.energy - after.energy).toPrecision(3);
  expect(stdout).toMatch(new RegExp(`found a lower state: ${after.id}, .* is ${fall} .* below ${before.id}`));
  expect((await cli(at(`show ${campaign.id}`))).stdout).toContain('found a lower state');
  expect((await cli(at(`show ${deepened.runs[1].id}`))).stdout).toContain(`hopped from ${before.id}`);

  expect((await cli(at(`deepen ${campaign.id} --runs 1`))).stdout).toContain(`found nothing lower than ${after.id}`);
  const again = await finish(coordinator, campaign.id);
  expect(again.states).toHaveLength(deepened.states.length);
  expect(again.runs.at(-1)).toMatchObject({ sourceStateId: after.id, stateId: after.id });
  expect(new Set(hopsIn(again).map(({ seed }) => seed)).size).toBe(5);
  expect((await client.runs({ campaignId: campaign.id, origin: 'hop' })).items).toHaveLength(5);
});

it('gives one catalog on one thread or two, in one command or several, and across a crash', async () => {
  const { campaign } = await ended(client.launch(WALLED));
  await ended(client.deepen(campaign.id, { runs: 4 }));
  const inSteps = await ended(client.deepen(campaign.id, { runs: 2 }));
  expect(hopsIn(inSteps)).toHaveLength(6);
  expect(new Set(hopsIn(inSteps).map(({ sourceStateId }) => sourceStateId)).size).toBeGreaterThan(1);
  expect((await client.coverage(campaign.id))[0].runs).toBe(1);
  const { command } = await provenance(coordinator.reader, inSteps.states[0].id);
  expect(command).toBe(`ritzscape explore ${campaign.id}.json`);

  const other = await emptyDatabase();
  const lossy = new LocalQueue(1);
  const submit = lossy.submit.bind(lossy);
  // The third hop is never answered, so the first wave is half done when its coordinator goes.
  lossy.submit = async (bundle) => (bundle.key.runIndex === 3 ? undefined : submit(bundle));
  const stopped = await Coordinator.start({ ...other, close: async () => {} }, lossy);
  const { id } = await stopped.launch(campaignFile(inSteps.campaign));
  for await (const update of stopped.watch(id)) if (update.campaign.runs.converged >= 3) break;
  await stopped.close();
  const next = await Coordinator.start(other, new LocalQueue(1));
  try {
    expect((await next.campaign(id)).runs.total).toBe(5);
    expect(contents(await finish(next, (await next.resume(id)).id))).toEqual(contents(inSteps));
  } finally {
    await next.close();
  }
});

it("hops from another campaign's lower state, which it holds from before the first job", async () => {
  const own = await importLayers(7);
  const [lower] = (await importLayers(8)).states;
  expect(lower.energy).toBeLessThan(own.states[0].energy);
  const held = [];
  const submit = queue.submit.bind(queue);
  queue.submit = async (bundle) => {
    held.push(...(await coordinator.states({ campaignId: own.campaign.id })).items);
    return submit(bundle);
  };
  const deepened = await ended(client.deepen(own.campaign.id, { runs: 1 })).finally(() => delete queue.submit);
  expect(held[0]).toMatchObject({ id: lower.id, hits: 0 });
  expect(hopsIn(deepened)).toMatchObject([{ sourceStateId: lower.id, status: 'converged' }]);
});

it('hops at each point of a sweep', async () => {
  const flags = '--functional ohta-kawasaki --epsilon 0.3 --sigma 1 --lengths 20 --mass 0.1,0.2 --boundary no-flux';
  const { campaign } = await cliJson(at(`explore ${flags} --method grid --runs 1 --seed 1 --deepen-runs 2`));
  const hops = hopsIn(await finish(coordinator, campaign.id));
  expect(hops.map(({ status }) => status)).toEqual(Array(4).fill('converged'));
  expect(new Set(hops.map(({ problemId }) => problemId)).size).toBe(2);
  expect((await cli(at(`status ${campaign.id}`))).stdout).toMatch(/Hopping found .* of 2 points/);
});

it('nucleates a droplet in a corner, from a metastable uniform state', async () => {
  const blend = { epsilon: 0.06, mass: 0.7, boundary: 'no-flux' };
  const uniform = { shape: [32, 32], lengths: [1, 1], values: new Float64Array(1024).fill(blend.mass) };
  const imported = await ended(
    client.import(uniform, { epsilon: blend.epsilon, boundary: blend.boundary, asIs: true }),
  );
  expect(imported.states).toMatchObject([{ morphology: 'uniform', stability: 'minimizer' }]);
  const { states } = await ended(client.deepen(imported.campaign.id, { runs: 2 }));
  expect(states[0].energy).toBeLessThan(imported.states[0].energy);
  expect(states[0].name).toContain('corner');
});

it('keeps its hops when a campaign that searches is extended', async () => {
  const first = await ended(client.launch({ ...LINE, deepenRuns: 2, connect: true }));
  const extended = await ended(client.extend(first.campaign.id, { runs: 1 }));
  expect(hopsIn(first)).toHaveLength(2);
  expect(hopsIn(extended)).toEqual(hopsIn(first));
});

it('refuses before any run where hops cannot work, and says why', async () => {
  await expect(client.launch({ preset: 'landau-brazovskii', cell: 'free', deepen: true })).rejects.toThrow(
    'has a relaxed cell',
  );
  await expect(client.launch({ dim: 5, epsilon: 0.1, deepen: true })).rejects.toThrow('Hops need a grid');
  await expect(client.deepen('c-0')).rejects.toThrow('There is no campaign');
  expect((await client.campaigns()).items).toEqual([]);

  const short = await ended(client.launch({ ...LINE, refine: { maxSteps: 1 } }));
  await expect(client.deepen(short.campaign.id)).rejects.toThrow('no stable state to hop from');
  const { campaign } = await ended(client.launch({ ...LINE, lengths: [4] }));
  const search = await ended(client.connect(campaign.id));
  await expect(client.deepen(search.campaign.id)).rejects.toThrow(`took its states from, ${campaign.id}`);
  expect(await cli(at(`deepen ${campaign.id} --runs 0`))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('runs must be at least 1'),
  });
  expect((await client.campaign(campaign.id)).scope.hopsEach).toBeUndefined();
});
