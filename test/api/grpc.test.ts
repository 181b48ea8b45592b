import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as grpc from '@grpc/grpc-js';
import { afterAll, describe, expect, it } from 'vitest';
import { differenceNorms } from '../../services/field/statistics.ts';
import { align } from '../../services/field/symmetry.ts';
import {
  ConflictError,
  collect,
  InputError,
  NotFoundError,
  RitzscapeClient,
  UnavailableError,
} from '../../services/index.ts';
import { finish } from '../support/catalog.ts';
import { ENDLESS, QUICK } from '../support/cluster.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { freePort } from '../support/servers.ts';

const NAME = `Robert'); drop table states; -- "é" ritzscape.>`;
const CAMPAIGN = { name: NAME, lengths: [1.25, 1], epsilon: 0.03, mass: 0.2, runs: 12, seed: 1 };

const { coordinator, server, client } = await serveEmptyCatalog(2);
const raw = new grpc.Client(server.address, grpc.credentials.createInsecure());
const { campaign, states, runs } = await finish(client, (await client.launch(CAMPAIGN)).id);
const other = await finish(client, (await client.launch({ ...QUICK, runs: 2 })).id);

afterAll(() => raw.close());

const rawCall = (method, bytes) =>
  new Promise((resolve) =>
    raw.makeUnaryRequest(`/ritzscape.v1.RitzscapeService/${method}`, Buffer.from, Buffer.from, bytes, resolve),
  );

describe('listings', () => {
  it('carry every field that the coordinator has', async () => {
    expect(campaign.name).toBe(NAME);
    for (const listing of ['problems', 'campaigns', 'runs', 'states'])
      expect(await client[listing]()).toEqual(await coordinator[listing]());
    const ids = { problem: campaign.problemId, campaign: campaign.id, run: runs[3].id, state: states[1].id };
    for (const [noun, id] of Object.entries(ids)) expect(await client[noun](id)).toEqual(await coordinator[noun](id));
    const [worker] = (await client.workers()).items;
    expect(await client.worker(worker.id)).toMatchObject({ slots: 2, engine: expect.stringContaining('native') });
  });

  it.each(['problems', 'campaigns', 'runs', 'states'])(
    'of %s give the same items one page at a time',
    async (listing) => {
      const { items } = await client[listing]();
      expect(items.length).toBeGreaterThan(1);
      expect(await collect((page) => client[listing]({ ...page, pageSize: 1 }))).toEqual(items);
    },
  );

  it('are filtered', async () => {
    const [state] = states;
    expect((await client.runs({ stateId: state.id })).items).toHaveLength(state.hits);
    expect((await client.runs({ status: 'failed' })).items).toEqual([]);
    expect((await client.campaigns({ problemId: other.campaign.problemId, status: 'completed' })).items).toEqual([
      other.campaign,
    ]);
    const droplets = await client.states({
      problemId: campaign.problemId,
      morphology: 'droplet',
      stability: 'minimizer',
    });
    expect(droplets.items).toEqual(states.filter(({ morphology }) => morphology === 'droplet'));
  });
});

describe('fields', async () => {
  const droplet = states.find(({ morphology }) => morphology === 'droplet');
  const stored = await client.field(droplet.id);

  it('come at any resolution, and agree with evaluation at points', async () => {
    const fine = await client.field(droplet.id, [401, 333]);
    const [atSample, outside, between] = await client.evaluate(droplet.id, [
      0,
      0,
      -1.25,
      3,
      (1.25 * 111) / 401,
      150 / 333,
    ]);
    expect([atSample, outside, fine.values[0]]).toEqual(Array(3).fill(expect.closeTo(stored.values[0], 10)));
    expect(between).toBeCloseTo(fine.values[111 * 333 + 150], 10);
  });

  it("give a run's own network, at the distance from its state that the run reports", async () => {
    // Polishing may slide the founder's field along the grid.
    const run = runs.find(({ id, stateId }) => stateId === droplet.id && id !== droplet.foundBy);
    const [rows, columns] = stored.shape;
    const points = Array.from(stored.values, (_, at) => [
      (1.25 * Math.floor(at / columns)) / rows,
      (at % columns) / columns,
    ]);
    const trained = Float64Array.from(await client.evaluate(run.id, points.flat()));
    expect(differenceNorms(trained, align(stored, run.alignment, stored.shape).values).l2).toBeCloseTo(
      run.network.distance,
      3,
    );
  });

  it('are found again from a moved copy on another grid', async () => {
    const moved = align(
      stored,
      { order: [0, 1], flips: [true, false], negate: false, shift: [0.37, 0.11] },
      [450, 375],
    );
    const [first, second, ...rest] = await client.nearest(moved, { limit: 2 });
    expect([first.state.id, rest]).toEqual([droplet.id, []]);
    expect(first.distance).toBeLessThan(1e-6);
    expect(second.distance).toBeGreaterThan(0.1);
  });
});

it('cancels, resumes and deletes, and keeps the states that another campaign reached', async () => {
  const { id } = await client.launch(ENDLESS);
  await expect(client.delete(id)).rejects.toThrow(ConflictError);
  await expect(client.evaluate(`${id}-0`, [0])).rejects.toThrow(ConflictError);
  expect(await client.cancel(id)).toMatchObject({ status: 'cancelled', active: false });
  expect(await client.resume(id)).toMatchObject({ status: 'running', active: true });
  await client.cancel(id);
  expect(await client.delete(id)).toEqual({ deletedStates: 0 });

  const again = await finish(client, (await client.launch({ ...QUICK, runs: 2 })).id);
  expect(await client.delete(other.campaign.id)).toEqual({ deletedStates: 0 });
  expect(await client.delete(again.campaign.id)).toEqual({ deletedStates: other.states.length });
  expect((await client.problems()).items).toHaveLength(1);
  expect((await finish(client, (await client.launch({ ...QUICK, runs: 2 })).id)).states).toHaveLength(
    other.states.length,
  );
});

it('starts one campaign for a key and an input, however often they are sent', async () => {
  const input = { ...QUICK, seed: undefined, mass: 0.55, runs: 1 };
  const launch = async (key, change) => (await client.launch({ ...input, ...change }, { key })).id;
  const together = await Promise.all([launch('job 1'), launch('job 1'), launch('job 1')]);
  const { campaign: first } = await finish(client, together[0]);
  expect([...together, await launch('job 1', { mass: '0.55' })]).toEqual(Array(4).fill(first.id));
  expect(await client.campaign(first.id)).toEqual(first);

  const others = [await launch('job 2'), await launch('job 1', { runs: 2 }), await launch(), await launch()];
  expect(new Set([first.id, ...others]).size).toBe(5);
  for (const id of [first.id, ...others]) await client.delete((await finish(client, id)).campaign.id);
});

describe('bad requests', () => {
  const field = (shape, values) => ({ shape, lengths: [], values: Float64Array.from(values) });

  it.each([
    [NotFoundError, /no state/, () => client.state("s-'\0")],
    [NotFoundError, /no campaign/, () => finish(client, 'c-0')],
    [NotFoundError, /no run/, () => client.run(`${campaign.id}-99`)],
    [NotFoundError, /no campaign/, () => client.states({ campaignId: 'c-0' })],
    [InputError, /epsilon must be greater than 0/, () => client.launch({ dim: 1, epsilon: -1 })],
    [InputError, /morphology.*Did you mean "droplet"/, () => client.states({ morphology: 'droplets' })],
    [InputError, /pageToken/, () => client.runs({ pageToken: 'nonsense' })],
    [InputError, /pageSize/, () => client.runs({ pageSize: -1 })],
    [InputError, /shape must have at most/, () => client.field(states[0].id, [100_000, 100_000])],
    [InputError, /^shape.1 must be at least 1/, () => client.field(states[0].id, [8, -8])],
    [InputError, /^key must be at most 200/, () => client.launch(QUICK, { key: 'k'.repeat(201) })],
    [InputError, /2 sides/, () => client.field(states[0].id, [8])],
    [InputError, /2 finite coordinates/, () => client.evaluate(states[0].id, [0.5])],
    [InputError, /finite/, () => client.nearest(field([2], [0, Number.NaN]))],
    [InputError, /8 bytes/, () => client.nearest(field([3], [0, 1]))],
    [InputError, /at most/, () => client.nearest(field([2 ** 30, 2 ** 30], [0]))],
  ])('get %o: %s', async (Type, message, request) => {
    const error = await request().catch((thrown) => thrown);
    expect([error.constructor, error.message]).toEqual([Type, expect.stringMatching(message)]);
  });

  it('that are malformed or oversized harm nothing', async () => {
    expect((await rawCall('GetState', Buffer.from([10, 99, 1]))).code).toBe(grpc.status.INVALID_ARGUMENT);
    expect((await rawCall('GetState', Buffer.alloc(5e6))).code).toBe(grpc.status.RESOURCE_EXHAUSTED);
    expect((await client.campaign(campaign.id)).runs).toEqual(campaign.runs);
  });

  it("that the caller aborts fail with the caller's own reason", async () => {
    const [abort, reason] = [new AbortController(), new Error('enough')];
    const verifying = client.verify(states[0].id, abort.signal);
    abort.abort(reason);
    await expect(verifying).rejects.toBe(reason);
  });

  it('to a port where nothing listens say so', async () => {
    const stray = new RitzscapeClient({ address: `127.0.0.1:${await freePort()}` });
    await expect(stray.states().finally(() => stray.close())).rejects.toThrow(UnavailableError);
  });
});

it('answers a client that knows the API only by reflection, and a health check', async () => {
  const curl = async (path, ...words) =>
    JSON.parse(
      (
        await promisify(execFile)('node_modules/.bin/buf', [
          'curl',
          '--protocol',
          'grpc',
          '--http2-prior-knowledge',
          ...words,
          `http://${server.address}/${path}`,
        ])
      ).stdout,
    );
  const answer = await curl('ritzscape.v1.RitzscapeService/GetCampaign', '--data', JSON.stringify({ id: campaign.id }));
  expect(answer.campaign).toMatchObject({ name: NAME, settings: { network: { width: 32 } } });
  expect(await curl('grpc.health.v1.Health/Check', '--schema', 'node_modules/grpc-health-check/proto')).toEqual({
    status: 'SERVING',
  });
});
