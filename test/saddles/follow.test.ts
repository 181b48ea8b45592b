import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { Random } from '../../services/model/random.ts';
import { solveGeneral } from '../../services/optimize/gmres.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { finishSearch } from './support.ts';

const { coordinator, server, client } = await serveEmptyCatalog(2);
const at = (words) => `${words} --server ${server.address}`;
const explore = async (input) =>
  finish(client, (await client.launch({ runs: 2, seed: 1, method: 'grid', ...input })).id);
const lowest = async (input) => (await explore(input)).states[0];
const follow = (id, words) => cliJson(at(`follow ${id} ${words}`));
const indexesOf = ({ branch }) =>
  branch.map(({ morseIndex }) => morseIndex).filter((each, at, all) => each !== all[at - 1]);

it('solves a system that is not symmetric', () => {
  const random = new Random(1, 'test');
  const rows = Array.from({ length: 12 }, (_, row) =>
    Array.from({ length: 12 }, (_, at) => random.normal() + 3 * Number(row === at)),
  );
  const apply = (x, out) => out.set(rows.map((row) => row.reduce((sum, each, at) => sum + each * x[at], 0)));
  const [x, b] = [Float64Array.from(rows, () => random.normal()), new Float64Array(12)];
  apply(x, b);
  expect([...solveGeneral(apply, b, { relativeTolerance: 1e-12, maxSteps: 12 })]).toEqual(
    [...x].map((each) => expect.closeTo(each, 8)),
  );
});

describe('the uniform state', () => {
  const k = 2 * Math.PI;
  it.each([
    [{ epsilon: 0.2, mass: 0 }, 'epsilon=0.2:0.1', [1 / k, 1 / (k * Math.SQRT2)]],
    [{ epsilon: 0.1, mass: 0.6 }, 'mass=0.6:0.2', [1, 2].map((n) => Math.sqrt((1 - n * (0.1 * k) ** 2) / 3))],
    [{ functional: 'double-well', kappa: 0.03, rho: 5, phases: [0.3, 0.7] }, 'kappa=0.03:0.015', [0.8 / k ** 2]],
    [
      { functional: 'flory-huggins', kappa: 0.01, chi: 1.8, mass: 0.5 },
      'chi=1.8:2.5',
      [1, 2].map((n) => 2 + n * 0.005 * k ** 2),
    ],
    [{ functional: 'ohta-kawasaki', epsilon: 0.1, sigma: 30 }, 'sigma=30:20', [k ** 2 * (1 - (0.1 * k) ** 2)]],
    [
      { functional: 'landau-brazovskii', xi: 1, tau: 0.2, gamma: 0, lengths: [7, 5] },
      'tau=0.2:-0.2',
      [-((1 - (k / 7) ** 2) ** 2)],
    ],
    [{ epsilon: 0.2, mass: 0, boundary: 'no-flux', lengths: [0.5, 0.3] }, 'Lx=0.5:0.8', [0.2 * Math.PI]],
  ])('of %j bifurcates as the closed form says, and switching reaches layers', async (problem, along, expected) => {
    const { id } = await lowest({ dim: 2, ...problem });
    const { events, switched, states, ends } = await follow(id, `--along ${along} --switch 1`);
    expect(events.map(({ kind, value }) => [kind, value])).toEqual(
      expected.map((value) => ['bifurcation', expect.closeTo(value, 7)]),
    );
    expect([ends, switched[0].ends]).toEqual([
      ['range', 'range'],
      ['mirror', 'range'],
    ]);
    const end = states.find((state) => state.id === switched[0].branch.at(-1).stateId);
    expect([end.morphology, end.energy]).toEqual(['lamellar', expect.closeTo(switched[0].branch.at(-1).energy, 6)]);
  });

  it('is followed both ways from inside the range, and sees a wave turn stable again', async () => {
    const { id } = await lowest({ functional: 'landau-brazovskii', xi: 1, tau: -0.01, gamma: 0, lengths: [9] });
    const found = await follow(id, '--along L=5:14');
    const sides = [1, 2].flatMap((waves) => [1.1, 0.9].map((square) => (k * waves) / Math.sqrt(square)));
    expect(found.events.map(({ value }) => value)).toEqual(sides.map((side) => expect.closeTo(side, 6)));
    expect(indexesOf(found)).toEqual([0, 2, 0, 2, 0]);
    expect(found.branch.map(({ value }) => value)).toEqual(
      found.branch.map(({ value }) => value).sort((a, b) => a - b),
    );
  });
});

describe('a droplet', async () => {
  const explored = await explore({
    functional: 'flory-huggins',
    kappa: 1,
    chi: 2.5,
    mass: 0.19,
    lengths: [64, 64],
    runs: 6,
  });
  const found = await follow(explored.states[0].id, '--along mass=0.19:0.16');
  const { campaign, branch, events } = found;

  it('meets its critical nucleus in a fold', async () => {
    expect(events).toMatchObject([{ kind: 'fold', value: expect.closeTo(0.17097, 4) }]);
    expect(indexesOf(found)).toEqual([0, 1]);
    const { transitions } = await finishSearch(client, client.connect(explored.campaign.id, { patience: 0 }));
    expect(branch.at(-1)).toMatchObject({ value: 0.19, stateId: transitions[0].saddleId });
  });

  it('opens any point as a state, a saddle too', async () => {
    const point = branch.at(-8);
    const again = await follow(campaign.id, `--open ${point.id}`);
    const state = await client.state(again.branch.at(-8).stateId);
    expect(state).toMatchObject({
      problem: { mass: point.value },
      energy: expect.closeTo(point.energy, 5),
      morseIndex: 1,
    });
  });

  it('exports its points, and a diagram that is dashed where it is unstable', async () => {
    const [csv, svg] = ['csv', 'svg'].map((format) => join(scratchFolder(), `branch.${format}`));
    for (const file of [csv, svg]) await cliJson(at(`export ${campaign.id} --out ${file}`));
    const lines = readFileSync(csv, 'utf8').trim().split('\n');
    expect([lines.length - 1, lines.filter((line) => line.includes(',fold,'))]).toEqual([
      branch.length,
      [expect.stringContaining(`,mass,${events[0].value},`)],
    ]);
    expect(readFileSync(svg, 'utf8')).toMatch(/stroke-dasharray.*>stable<.*>unstable<.*>fold</s);
  });

  it.each([
    ['--along epsilon=1:2', 'Name one of: chi, kappa, mass, L, Lx, Ly'],
    ['--along mass=0.19', 'Give a name and two numbers'],
    ['--along mass=0.19:0.19', 'is empty'],
    ['--along mass=0.19:-0.1', 'At mass -0.1: mass must be greater than 0'],
    ['', 'along is missing'],
  ])('refuses "%s"', async (words, message) => {
    expect(await cli(at(`follow ${explored.states[0].id} ${words}`.trim()))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('refuses a bifurcation or a point that it lacks', async () => {
    await expect(client.follow(campaign.id, { switches: [1] })).rejects.toThrow('the branch has 0');
    await expect(client.follow(campaign.id, { open: ['9-99'] })).rejects.toThrow('There is no point');
    await expect(client.continuation(explored.campaign.id)).rejects.toThrow('follows no state');
  });
});

describe('layers', async () => {
  const { id } = await lowest({ dim: 2, epsilon: 0.1, mass: 0, runs: 3 });

  it('end where they meet the uniform state', async () => {
    const { events, ends } = await follow(id, '--along epsilon=0.1:0.2');
    expect([events, ends[1]]).toMatchObject([
      [{ kind: 'bifurcation', value: expect.closeTo(1 / (2 * Math.PI), 6) }],
      'joined',
    ]);
  });

  it('get the grid that thin interfaces need, in stages, and again after a cancel and a move', async () => {
    const first = await follow(id, '--along epsilon=0.1:0.02 --points 9');
    expect(first.ends[1]).toBe('limit');
    const { branch, campaign } = await follow(first.campaign.id, '--points 100');
    expect(branch.at(-1).energy / ((4 * Math.SQRT2 * 0.02) / 3)).toBeCloseTo(1, 6);
    expect(Math.max(...branch.at(-1).grid)).toBeGreaterThanOrEqual(96);

    const alone = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
    try {
      await alone.restore(coordinator.dump());
      expect((await alone.continuation(campaign.id)).branch).toEqual(branch);
      const again = await alone.follow(id, { along: 'epsilon=0.1:0.02' });
      await alone.cancel(again.id);
      await finishSearch(alone, alone.resume(again.id));
      expect((await alone.continuation(again.id)).branch).toEqual(branch);
      for (const each of [campaign.id, again.id]) await alone.delete(each);
      await expect(alone.state(branch.at(-1).stateId)).rejects.toThrow('There is no state');
    } finally {
      await alone.close();
    }
  });
});

it('follows a formula of two fields, to the state that exploring finds there', async () => {
  const energy = 'e^2/2*(grad2(c) + grad2(p)) + (c - p)^2 + (p^2 - 1)^2/4 + h*p^3';
  const keys = (h) => ({ dim: 1, energy, fields: { c: 0.1, p: 'free' }, parameters: { e: 0.03, h }, runs: 3 });
  const { branch } = await follow((await lowest(keys(0))).id, '--along h=0:0.1');
  const there = await lowest(keys(0.1));
  expect(branch.at(-1)).toMatchObject({ stateId: there.id, energy: expect.closeTo(there.energy, 8), morseIndex: 0 });
});

it('follows a droplet along its contact angle', async () => {
  const start = 'u=tanh((0.3 - sqrt((x - 0.6)^2 + y^2))/0.06)';
  const problem = { lengths: [1.2, 0.6], epsilon: 0.04, mass: -0.58, walls: { 'y-': { contactAngle: 85 } } };
  const { states } = await explore({ ...problem, start, runs: 1 });
  const { branch } = await follow(states.find(({ contactAngle }) => contactAngle).id, '--along contactAngle=85:70');
  expect(Math.abs((await client.state(branch.at(-1).stateId)).contactAngle - 70)).toBeLessThan(3);
  expect(branch.map(({ energy }) => energy)).toEqual(branch.map(({ energy }) => energy).sort((a, b) => b - a));
});
