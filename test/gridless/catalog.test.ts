import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { reportSchema } from '../../services/model/trail.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, essence, finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';

const { coordinator, server, client } = await serveEmptyCatalog(2);
const reports = [];
coordinator.scheduler.on('recorded', (report) => reports.push(report));

const QUICK = { seed: 1, network: { width: 16, blocks: 2 }, training: { innerSteps: 100, points: 128 } };
const explore = async (input) => finish(client, (await client.launch({ ...QUICK, ...input })).id);
const ball = (axes) => ({ kind: 'ball', axes });
const cwd = scratchFolder();

describe('in eight dimensions', async () => {
  const input = { dim: 8, epsilon: 0.03, mass: 0.6, runs: 10, features: [1, 2, 3].map(ball) };
  const { states } = await explore(input);

  it('lists the balls on 1 to 3 axes once each, refined and certified', () => {
    expect(states).toMatchObject(
      [
        ['2-ball times a 6-torus, phase -1', 2, 0.04362498104],
        ['3-ball times a 5-torus, phase -1', 3, 0.04462866126],
        ['slab times a 7-torus', 1, 0.05654115401],
      ].map(([name, activeAxes, energy]) => ({
        name,
        activeAxes,
        energy: expect.closeTo(energy, 7),
        stability: 'minimizer',
      })),
    );
    expect(states.map(({ energyError }) => energyError)).toEqual([undefined, undefined, undefined]);
  });

  it('evaluates, cuts and exports a state by its section', async () => {
    const [{ id, grid }] = states;
    expect(grid).toEqual([64, 64, 1, 1, 1, 1, 1, 1]);
    const [centre, along, corner] = await client.evaluate(
      id,
      [
        [0.5, 0.5, 0, 0, 0, 0, 0, 0],
        [0.5, 0.5, 0.3, 0.1, 0.9, 0.2, 0.7, 0.4],
        [0, 0, 0, 0, 0, 0, 0, 0],
      ].flat(),
    );
    expect([centre, along, corner]).toEqual([expect.closeTo(-1, 0), centre, expect.closeTo(1, 0)]);
    const { values } = await client.field(id, [64, 1, 1, 1, 1, 2, 1, 1]);
    expect([values[64], values[65]]).toEqual([expect.closeTo(centre, 9), expect.closeTo(centre, 9)]);
    for (const kind of ['vti', 'png', 'csv'])
      await cliJson(`export ${id} --out tube.${kind} --server ${server.address}`, { cwd });
    expect(readFileSync(join(cwd, 'tube.vti'), 'latin1')).toContain('WholeExtent="0 63 0 63 0 0"');
    expect(readFileSync(join(cwd, 'tube.csv'), 'utf8')).toMatch(/^x,y,z,w,x5,x6,x7,x8,u\n/);
    await expect(client.verify(id)).rejects.toThrow('is a section');
  });
});

it('lets a tube bead up along an axis that its section lacks', async () => {
  const { states, runs } = await explore({
    epsilon: 0.025,
    mass: 0.5,
    lengths: [0.5, 0.5, 1, 0.5, 0.5],
    features: ball(2),
    runs: 1,
    seed: 3,
  });
  const [tube, last] = [runs[0].saddles[0], runs[0].stateId].map((wanted) => states.find(({ id }) => id === wanted));
  expect(tube).toMatchObject({
    name: '2-ball on x and y times a 3-torus, phase -1',
    stability: 'saddle',
    morseIndex: 2,
  });
  expect(last.stability).toBe('minimizer');
  expect(last.topology.varies).toContain(2);
  expect(last.energy).toBeLessThan(tube.energy);
});

describe('with no grid', async () => {
  const PROBLEM = { functional: 'double-well', dim: 2, kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.56, lengths: 40 };
  const input = { ...PROBLEM, method: 'network', runs: 5, features: [ball(1), ball(2)] };
  const { states, campaign } = await explore(input);
  const refined = (await explore({ ...PROBLEM, runs: 16, method: 'grid' })).states;

  it('keeps networks apart from the refined states that they come near', async () => {
    expect(states.map(({ name, stability }) => [name, stability])).toEqual([
      ['stripe normal to [1 0] (uncertified)', 'unknown'],
      ['droplet, c-poor (uncertified)', 'unknown'],
    ]);
    for (const state of states) {
      const exact = refined.find(({ morphology }) => morphology === state.morphology);
      expect([exact.stability, exact.energyError]).toEqual(['minimizer', undefined]);
      expect(state.energy).toBeGreaterThan(exact.energy - 3 * state.energyError);
      expect(state.energy / exact.energy).toBeLessThan(1.01);
      expect(state.gradientEnergy / exact.gradientEnergy).toBeCloseTo(1, 1);
      expect((await client.compare(state.id, exact.id)).l2).toBeLessThan(0.02);
    }
    expect((await cli(`list --stability unknown --server ${server.address}`)).stdout).toMatch(/ ± \de-\d .* unknown/);
    await expect(client.connect(campaign.id)).rejects.toThrow('on a grid');
  });

  it("evaluates the stored network, in the user's variable and at the exact mass", async () => {
    const { values } = await client.field(states[1].id, [200, 200]);
    expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(0.56, 4);
    expect(await client.evaluate(states[1].id, [20, 20.2])).toEqual([expect.closeTo(values[100 * 200 + 101], 6)]);
  });

  it('gives the same on one thread, and survives an archive and the checks on messages', async () => {
    const alone = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
    try {
      const again = await finish(alone, (await alone.launch({ ...QUICK, ...input })).id);
      expect(essence(again.states)).toEqual(essence(states));
      await alone.delete(again.campaign.id);
      await alone.restore(coordinator.dump());
      expect(await alone.evaluate(states[1].id, [3, 17])).toEqual(await client.evaluate(states[1].id, [3, 17]));
    } finally {
      await alone.close();
    }
    expect(reports.length).toBeGreaterThan(20);
    for (const report of reports) expect(reportSchema.parse(report)).toEqual(report);
  });
});

it("names a section by the box's own walls", async () => {
  const boundary = [...Array(4).fill('periodic'), 'no-flux'];
  const { states } = await explore({ epsilon: 0.05, mass: 0.3, dim: 5, boundary, features: ball(1), runs: 8 });
  expect(states[0].name).toMatch(/parallel to the x5 walls, .* in 1D on x5 times a 4-torus$/);
});

it('holds a thin layer against evaporating into a metastable uniform state', async () => {
  const { states } = await explore({ dim: 1, epsilon: 0.05, mass: 0.6, method: 'network', features: 'ball', runs: 1 });
  expect(states).toMatchObject([{ name: 'layer (uncertified)', energy: expect.closeTo(0.09213, 3) }]);
});
