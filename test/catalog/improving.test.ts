import { afterAll, beforeAll, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { differenceNorms } from '../../services/field/statistics.ts';
import { parseRunId } from '../../services/model/run-names.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { collect } from '../../services/wire/pages.ts';
import { emptyDatabase, finish, workFolder } from '../support/catalog.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { expectSameAfterCoarse } from './coarse-first.ts';

const WALLED = { dim: 1, epsilon: 0.06, mass: 0, boundary: 'no-flux', runs: 8, seed: 1, method: 'grid' };
const STRIPE = { dim: 2, epsilon: 0.03, mass: 0.3, runs: 6, seed: 1, method: 'grid' };

let catalog: Coordinator;
let database: Awaited<ReturnType<typeof emptyDatabase>>;
const explore = async (input) => finish(catalog, (await catalog.launch(input)).id);
beforeAll(async () => {
  database = await emptyDatabase();
  catalog = await Coordinator.start(database, new LocalQueue(2));
});
afterAll(() => catalog.close());

it('lists the same after a coarse campaign as alone', async () => {
  const { coarse } = await expectSameAfterCoarse(catalog, WALLED, { grid: [16] });
  expect(coarse.states.find(({ topology }) => topology.area === 2).stability).not.toBe('minimizer');
});

it('mends a wrong verdict from a coarse grid, under the same id, and descends from the state', async () => {
  const walled = { ...WALLED, epsilon: 0.061 };
  const twoInterfaces = ({ states }) => states.find(({ topology }) => topology.area === 2);
  const { id } = twoInterfaces(await explore({ ...walled, refine: { grid: [16] } }));
  await database.queries.execute(
    `update states set stability = 'minimizer', certificate = certificate || '{"stability":"minimizer","morseIndex":0}' where id = '${id}'`,
  );
  const was = await catalog.state(id);
  const is = twoInterfaces(await explore(walled));
  expect(was).toMatchObject({ isCoarse: true, stability: 'minimizer' });
  expect(is).toMatchObject({ id: was.id, foundBy: was.foundBy, stability: 'saddle', grid: [128], hits: 0 });
  expect(is.isCoarse).toBeUndefined();
  expect(is.earlier).toMatchObject([{ grid: was.grid, energy: was.energy, stability: 'minimizer' }]);

  expect((await provenance(catalog.reader, id)).campaignId).toBe(parseRunId(is.earlier[0].replacedBy).campaignId);

  const again = await explore({ ...walled, refine: { grid: [16] } });
  expect(again.states.find(({ id }) => id === is.id)).toMatchObject({ energy: is.energy, earlier: is.earlier });
});

it('takes a tighter tolerance, but not a looser one', async () => {
  const input = { ...WALLED, mass: 0.1, runs: 2 };
  const [usual] = (await explore(input)).states;
  const [tight] = (await explore({ ...input, refine: { tolerance: 1e-11 } })).states;
  expect(tight.id).toBe(usual.id);
  expect(tight.residual).toBeLessThan(Math.min(1e-11, usual.residual));
  expect((await explore(input)).states[0].residual).toBe(tight.residual);
});

it("carries along a state's transitions, runs and picture, and keeps it all in an archive", async () => {
  const coarse = await explore({ ...STRIPE, refine: { grid: [36] }, connect: true });
  const [transition] = await catalog.transitions({ campaignId: coarse.campaign.id });
  const runFields = () =>
    Promise.all(coarse.runs.slice(0, 6).map(({ id }) => catalog.views.runField(id, 'refined', 36)));
  const [fields, picture] = [await runFields(), await catalog.pictures.of(transition.ends[0], 320)];

  const fine = await explore({ ...STRIPE, seed: 2, connect: true });
  const energyOf = (id) => fine.states.find((state) => state.id === id).energy;
  const [followed] = await catalog.transitions({ campaignId: coarse.campaign.id });
  expect(followed.barriers).toEqual(transition.ends.map((end) => energyOf(transition.saddleId) - energyOf(end)));
  expect(followed.barriers).not.toEqual(transition.barriers);
  const { points } = await catalog.transitionPath(transition.saddleId);
  expect(points[0].energy).toBeCloseTo(energyOf(transition.ends[0]), 7);
  for (const [place, field] of (await runFields()).entries())
    expect(differenceNorms(field.values, fields[place].values).l2).toBeLessThan(0.01);
  expect((await catalog.pictures.of(transition.ends[0], 320)).version).not.toBe(picture.version);

  const other = await Coordinator.start(await emptyDatabase(), new LocalQueue(2));
  try {
    await other.restore(catalog.dump());
    for (const list of ['states', 'runs'])
      expect(await collect((page) => other[list](page))).toEqual(await collect((page) => catalog[list](page)));
  } finally {
    await other.close();
  }
});

it('runs a convergence study with one command, and keeps its finest figures', async () => {
  const cwd = workFolder();
  const explored = await cli('explore --dim 1 --epsilon 0.03 --mass 0.3 --runs 2 --seed 1 --method grid --grid 32', {
    cwd,
  });
  expect(explored.stdout).toContain('32, coarse');
  const [{ id, energy }] = (await cliJson('list', { cwd })).states;
  expect((await cli(`converge ${id} --grids 16`, { cwd })).stderr).toContain('Use at least 31');

  const { state, rows } = await cliJson(`converge ${id} --grids 128,32,64`, { cwd });
  const exact = (4 * Math.SQRT2 * 0.03) / 3;
  expect(rows.map(({ grid }) => grid[0])).toEqual([32, 64, 128]);
  expect(rows[0].energy).toBeCloseTo(energy, 10);
  expect(Math.abs(rows[0].energy - exact)).toBeGreaterThan(1e-6);
  expect(Math.abs(rows[2].energy - exact)).toBeLessThan(1e-7);
  expect(rows[2].lowestEigenvalue).toBeCloseTo(state.eigenvalues[0], 4);
  expect(state).toMatchObject({ id, grid: [128], energy: expect.closeTo(rows[2].energy, 10) });
});
