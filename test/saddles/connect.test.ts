import { describe, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { compareAligned } from '../../services/landscape/identity/compare.ts';
import { boxOf } from '../../services/model/problem-json.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, essence, finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { radialNucleus } from './radial.ts';
import { expectTransition, finishSearch, NUCLEUS, STRIPE_TO_DROPLET } from './support.ts';

const { coordinator, server, client } = await serveEmptyCatalog(2);

const at = (words) => `${words} --server ${server.address}`;
const explore = (input) => finishSearch(client, client.launch({ runs: 12, seed: 1, ...input }));
// How the minimizers are found is no matter to a search, and training takes most of a run.
const PLANE = { ...STRIPE_TO_DROPLET.problem, method: 'grid' };
const explored = await explore(PLANE);
const connected = await finishSearch(client, client.connect(explored.campaign.id));
const [stripe, droplet] = explored.states;

describe('a stripe and a droplet', () => {
  it('are joined by the reference saddle', () => {
    expectTransition(connected, STRIPE_TO_DROPLET, 1e-6);
    const alignments = connected.runs.map(({ search }) => search.alignment);
    expect(alignments).toEqual(expect.arrayContaining([0, 1, 2]));
  });

  it('have a route either way, with the barrier above its first state', async () => {
    const [{ saddleId, energy }] = connected.transitions;
    const barriers = [droplet, stripe].map((state) => energy - state.energy);
    expect(await cliJson(at(`path ${droplet.id} ${stripe.id}`))).toEqual({
      barrier: barriers[0],
      transitions: [{ saddleId, energy, ends: [droplet.id, stripe.id], barriers }],
      searches: connected.runs.filter(({ search }) => search.kind === 'between' && search.top === 0).length,
      hits: connected.runs.filter(({ stateId }) => stateId === saddleId).length,
    });
    expect((await cli(at(`path ${stripe.id} ${droplet.id}`))).stdout).toMatch(
      /barrier is 0.00470874, in 1 step. It is an upper bound/,
    );
    expect(await client.route(stripe.id, stripe.id)).toEqual({ barrier: 0, transitions: [], searches: 0, hits: 0 });
    await expect(client.route(saddleId, stripe.id)).rejects.toThrow('is a saddle');
  });

  it('have a path that only rises to the saddle and only falls from it, in short steps', async () => {
    const [{ saddleId, energy }] = connected.transitions;
    const { points, saddlePoint, frames } = await client.transitionPath(saddleId);
    expect(points[saddlePoint].energy).toBeCloseTo(energy, 12);
    for (const [before, point] of points.slice(1).entries()) {
      expect(point.energy > points[before].energy).toBe(before < saddlePoint);
      expect(point.distance - points[before].distance).toBeLessThan(0.04);
    }
    expect([frames[0], frames.includes(saddlePoint), frames.at(-1), frames.length > 16]).toEqual([
      0,
      true,
      points.length - 1,
      true,
    ]);
    for (const [frame, state] of [
      [0, stripe],
      [frames.length - 1, droplet],
    ])
      expect(
        compareAligned(boxOf(state), await client.field(state.id), await client.transitionFrame(saddleId, frame)).l2,
      ).toBeLessThan(1e-3);
    await expect(client.transitionFrame(saddleId, frames.length)).rejects.toThrow('frame must be');
    await expect(client.transitionPath(stripe.id)).rejects.toThrow('no transition state');
  });

  it('are reported by status, and the saddle says how to find it again', async () => {
    expect((await cliJson(at(`status ${connected.campaign.id}`))).transitions).toEqual(connected.transitions);
    expect((await cli(at(`status ${explored.campaign.id}`))).stdout).toContain(
      `ritzscape connect ${explored.campaign.id}`,
    );
    const { command } = await provenance(coordinator.reader, connected.transitions[0].saddleId);
    expect(command).toContain(`connect ${explored.campaign.id}`);
    expect((await provenance(coordinator.reader, stripe.id)).command).toContain('explore');
  });

  it('are joined alike on one thread with a cancel on the way, and leave no edge to dangle', async () => {
    const alone = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
    try {
      const source = (await finish(alone, (await alone.launch({ ...PLANE, runs: 12, seed: 1 })).id)).campaign;
      const { id } = await alone.connect(source.id);
      expect((await alone.cancel(id)).status).toBe('cancelled');
      await alone.delete(source.id);
      const again = await finishSearch(alone, alone.resume(id));
      expect(essence(again.states)).toEqual(essence(connected.states));
      expect(again.transitions).toEqual(connected.transitions);

      await alone.delete(id);
      expect([await alone.transitions(), await alone.edges(), (await alone.states()).items]).toEqual([[], [], []]);
      await alone.restore(coordinator.dump());
      expect(await alone.transitions()).toEqual(connected.transitions);
      await alone.delete(connected.campaign.id);
      expect((await alone.states()).items.map((state) => state.id)).toEqual([stripe.id, droplet.id]);
      await expect(alone.route(stripe.id, droplet.id)).rejects.toThrow('No known transitions');
    } finally {
      await alone.close();
    }
  });
});

describe('the critical nucleus', () => {
  it('is the reference in 2D, though no start found the uniform state', async () => {
    const source = await explore({
      ...NUCLEUS.problem,
      runs: 4,
      features: { kind: 'cartesian', maxFrequency: 2, amplitude: 8 },
    });
    expect(source.states.map(({ morphology }) => morphology)).toEqual(['droplet']);
    expectTransition(await finishSearch(client, client.connect(source.campaign.id)), NUCLEUS, 1e-6);
  });

  it.each([
    { dim: 1, epsilon: 0.01, mass: 0.7 },
    { dim: 3, epsilon: 0.04, mass: 0.68 },
  ])('agrees with a radial solve in $dim dimensions, though no start found a droplet', async (problem) => {
    const { states, transitions } = await explore({
      ...problem,
      runs: 1,
      features: { kind: 'separable', amplitude: 1e-6 },
      connect: true,
    });
    const uniform = states.find(({ morphology }) => morphology === 'uniform');
    expect(uniform.hits - uniform.guidedHits).toBe(1);
    expect(transitions).toMatchObject([{ ends: [states[0].id, uniform.id] }]);
    expect(transitions[0].barriers[1] / (radialNucleus(problem) - uniform.energy)).toBeCloseTo(1, 3);
  });

  it("is found in the paper's 1D problem", async () => {
    const { states, transitions } = await explore({ preset: 'paper-1d', connect: true });
    expect(states.map(({ morphology, morseIndex }) => `${morphology} ${morseIndex}`)).toEqual([
      'lamellar 0',
      'uniform 0',
      'lamellar 1',
    ]);
    expect(transitions).toMatchObject([{ ends: [states[0].id, states[1].id] }]);
    // Its tails meet round the box, which the radial solve leaves out.
    expect(transitions[0].energy / radialNucleus({ dim: 1, epsilon: 0.04, mass: 0.6 })).toBeCloseTo(1, 3);
  });
});

it('refuses what cannot be searched', async () => {
  expect((await cli(at(`saddles ${explored.campaign.id} --max-index 12`))).code).toBe(2);
  await expect(client.connect('c-0')).rejects.toThrow('There is no campaign');
  await expect(client.extend(connected.campaign.id)).rejects.toThrow('is a search');
  await expect(client.launch({ preset: 'landau-brazovskii', cell: 'free', connect: true })).rejects.toThrow(
    'in a fixed box',
  );
  const { id } = await client.launch({ preset: 'paper-1d', runs: 5000 });
  await expect(client.connect(id)).rejects.toThrow('has not finished');
  await client.cancel(id);
});

it('finds the five states of a small landscape, each once, with edges that go downhill', async () => {
  const { campaign } = await explore({ dim: 2, epsilon: 0.1, mass: 0, runs: 4 });
  const found = await cliJson(at(`saddles ${campaign.id} --max-index 8`));
  const { states, edges } = found;
  const reference = [
    [0.1865962249, 0],
    [0.2033823127, 1],
    [0.2425660256, 4],
    [0.2449349286, 5],
    [0.25, 8],
  ];
  expect(states.map(({ energy, morseIndex }) => [energy, morseIndex])).toEqual(
    reference.map(([energy, index]) => [expect.closeTo(energy, 8), index]),
  );
  const placeOf = (wanted) => states.findIndex(({ id }) => id === wanted);
  expect(edges.filter(({ from, to }) => !(placeOf(from) > placeOf(to) && placeOf(to) >= 0))).toEqual([]);
  expect(new Set(edges.map(({ from }) => from)).size).toBe(4);

  const { items: failed } = await client.runs({ campaignId: found.campaign.id, status: 'unconverged' });
  expect(failed[0]).toMatchObject({
    search: { kind: 'beside' },
    reason: expect.stringContaining('no stationary state'),
  });
  expect(failed[0].stateId).toBeUndefined();
});
