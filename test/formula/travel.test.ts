import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { campaignFile } from '../../services/input/campaign-file.ts';
import { InputError } from '../../services/model/errors.ts';
import { essence, finish } from '../support/catalog.ts';
import { sharedPostgres, startCluster } from '../support/cluster.ts';
import { cliJson } from '../support/in-process.ts';
import { shellWords } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';

// The parameters bear names that a problem's JSON and its message use too.
const CAMPAIGN = {
  energy: 'epsilon**2/2*(grad2(c)+grad2(eta)) + (c^2-1)^2/4 + constructor*gap^2',
  fields: { eta: 'free', c: [0.1, 0.2] },
  parameters: { epsilon: 0.05, constructor: 0.5, dim: 2 },
  define: { gap: 'eta - c/dim' },
  scales: { width: 0.05 },
  start: 'c=0.1+cos(2*pi*x); eta=0',
  ...{ dim: 1, runs: 2, seed: 1, training: { outerSteps: 1, innerSteps: 10 } },
};

const { client, coordinator, server } = await serveEmptyCatalog(1);
const here = await finish(client, (await client.launch(CAMPAIGN)).id);

it('gives a formula of two fields through gRPC as the coordinator has it', async () => {
  const { campaign, states, runs } = here;
  expect(campaign.problem).toEqual({
    functional: 'formula',
    energy: 'epsilon^2/2*(grad2(c) + grad2(eta)) + (c^2 - 1)^2/4 + constructor*gap^2',
    fields: { c: 0.1, eta: 'free' },
    ...{ parameters: CAMPAIGN.parameters, define: CAMPAIGN.define, scales: CAMPAIGN.scales, dim: 1, lengths: [1] },
  });
  expect(runs.filter(({ status }) => status !== 'converged')).toEqual([]);
  expect(runs.filter(({ ownStart }) => ownStart === 'c=0.1 + cos(2*pi*x); eta=0')).toHaveLength(2);
  expect(states).toEqual((await finish(coordinator, campaign.id)).states);
  const entry = await client.problem(campaign.problemId);
  expect(entry).toEqual(await coordinator.problem(campaign.problemId));
  expect(entry.scales.phases.flat()).toEqual([-1, -0.5, 1, 0.5].map((value) => expect.closeTo(value, 6)));
  const [diagram] = await client.phaseDiagrams(campaign.id);
  expect(diagram.lowest.map(({ at }) => at)).toEqual([0.1, 0.2]);
});

it('repeats it over NATS, from its campaign file', async () => {
  const cluster = await startCluster(sharedPostgres);
  await cluster.startWorker();
  const file = JSON.parse(JSON.stringify(campaignFile(here.campaign)));
  const { states } = await finish(cluster.client, (await cluster.client.launch(file)).id);
  expect(essence(states)).toEqual(essence(here.states));
  await cluster.expectNothingLeft();
});

const other = await serveEmptyCatalog(1);

it('restores it from an archive, but no text that is not a formula', async () => {
  const archive = await buffer(Readable.from(client.dump()));
  const restore = (bytes) => other.client.restore(Readable.from([bytes]));
  for (const [text, reason] of [
    ['<script>alert(1)</script>', /has no meaning in a formula/],
    [`${'('.repeat(2000)}eta`, /more than 64 deep/],
    ['gap', /defined by itself/],
    ['eta - c/dim\\r', /not as Ritzscape writes it/],
  ]) {
    const edited = String(gunzipSync(archive)).replaceAll(CAMPAIGN.define.gap, text);
    await expect(restore(gzipSync(edited))).rejects.toThrow(reason);
  }
  await restore(archive);
  expect(await finish(other.client, here.campaign.id)).toEqual(here);
  expect(await other.client.field(here.states[0].id)).toEqual(await client.field(here.states[0].id));
});

it('refuses code as bad input, with its place', async () => {
  const error = await client.launch({ ...CAMPAIGN, energy: 'c²; process.exit(1)\u001b[2J' }).catch((each) => each);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message.split('\n').slice(1)).toEqual(['  c²; process.exit(1)\ufffd[2J', '    ^']);
});

it('tells a free mass from a mass of 0', async () => {
  const { id, problem } = await client.launch({
    dim: 1,
    epsilon: 0.05,
    mass: 'free',
    runs: 1,
    method: 'grid',
    seed: 1,
  });
  expect(problem).toEqual({ functional: 'ginzburg-landau', dim: 1, epsilon: 0.05, lengths: [1] });
  expect(campaignFile((await finish(client, id)).campaign).mass).toBe('free');
});

it('gives a command that finds a state of a formula again, through a shell', async () => {
  const { training, start, ...keys } = CAMPAIGN;
  const scales = { phases: [-1, 1].map((c) => ({ eta: c / 2, c })) };
  const input = { ...keys, fields: { eta: 'free', c: -0.1 }, scales, runs: 1, starts: 'random' };
  const [state] = (await finish(client, (await client.launch(input)).id)).states;
  const { command } = await provenance(coordinator.reader, state.id);
  const words = shellWords(command);
  const again = await cliJson([...words.slice(1), '--server', server.address]);
  expect(again.states.map(({ id, problemId }) => [id, problemId])).toEqual([[state.id, state.problemId]]);
  expect(again.scales.phases).toEqual(state.problem.scales.phases);
  expect(again.symmetries).toContain('any shift along x');
});
