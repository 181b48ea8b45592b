import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { differenceNorms, meanOf, rangeOf } from '../../services/field/statistics.ts';
import { align } from '../../services/field/symmetry.ts';
import { openNpy } from '../../services/formats/npy.ts';
import { finish } from '../support/catalog.ts';
import { gap, sampled } from '../support/functionals.ts';
import { cliJson } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';

const KEYS = { functional: 'double-well', rho: 5, phases: [0.3, 0.7], boundary: ['periodic', 'no-flux'] };
const FLAGS = '--functional double-well --kappa 2 --rho 5 --phases 0.3,0.7 --boundary periodic,no-flux';
const PROBLEM = { ...KEYS, dim: 2, kappa: 2, mass: 0.4, lengths: [48, 36] };
const WALLS = [false, true];

const { coordinator, server, client } = await serveEmptyCatalog(2);

const cwd = scratchFolder();
const run = (words) => cliJson(`${words} --server ${server.address}`, { cwd });
const launched = await run(
  `explore ${FLAGS.replace('--kappa 2', '--kappa 2,2.5')} --mass 0.4 --lengths 48,36 --runs 8 --seed 1`,
);
const { campaign, states, runs } = await finish(client, launched.campaign.id);
const disc = states.find(({ problem, name }) => problem.kappa === 2 && name === 'half disc on a y wall, c-rich');
const stored = await client.field(disc.id);
const [rows, columns] = stored.shape;
const centres = Array.from(stored.values, (_, at) => [
  (48 * Math.floor(at / columns)) / rows,
  (36 * ((at % columns) + 0.5)) / columns,
]);

describe('over gRPC, a double well with walls', () => {
  it('is the problem that was stated, with no epsilon', () => {
    expect([campaign.problem, disc.problem]).toStrictEqual([PROBLEM, PROBLEM]);
    expect(campaign.scope).toMatchObject({ epsilons: [], masses: [0.4], swept: [{ name: 'kappa', values: [2, 2.5] }] });
    expect(disc.energyDensity * 48 * 36).toBeCloseTo(disc.energy, 12);
  });

  it.each([
    ['problems'],
    ['campaigns'],
    ['states'],
    ['runs'],
    ['campaign', campaign.id],
    ['state', disc.id],
    ['run', runs[0].id],
    ['coverage', campaign.id],
    ['phaseDiagrams', campaign.id],
    ['field', disc.id],
    ['field', disc.id, [21, 13]],
    ['evaluate', disc.id, [3, 0, 20.5, 7]],
    ['evaluate', runs[0].id, [3, 0, 20.5, 7]],
    ['compare', disc.id, disc.id],
    ['verify', disc.id],
    ['nearest', stored],
  ])('gets the answer to %s that the coordinator gives', async (call, ...given) => {
    const jsonOf = async (catalog) => JSON.parse(JSON.stringify(await catalog[call](...given)));
    expect(await jsonOf(client)).toEqual(await jsonOf(coordinator));
  });

  it("has a field in the user's variable, with its walls", () => {
    expect(stored).toMatchObject({ lengths: [48, 36], walls: WALLS });
    expect(meanOf(stored.values)).toBeCloseTo(0.4, 12);
    expect(rangeOf(stored.values)).toEqual({ min: expect.closeTo(0.3, 1), max: expect.closeTo(0.7, 1) });
  });

  it('is evaluated at cell centres, and by reflection beyond a wall', async () => {
    const images = [(x, y) => [x, y], (x, y) => [x - 48, -y], (x, y) => [x, 72 - y]];
    const isTaken = (_, at) => at % 37 === 0;
    for (const image of images) {
      const points = centres.filter(isTaken).flatMap((point) => image(...point));
      expect(gap(await client.evaluate(disc.id, points), stored.values.filter(isTaken))).toBeLessThan(1e-12);
    }
  });

  it("gives a run's network in the user's variable, at the distance from its state that the run reports", async () => {
    const { id, alignment, network, stateId } = runs.find(
      (each) => each.network && each.saddles.length === 0 && !states.some(({ foundBy }) => foundBy === each.id),
    );
    const field = await client.field(stateId);
    const points = [48, 36].map((length, axis) => sampled(field.shape, WALLS, (...x) => length * x[axis]).values);
    const trained = await client.evaluate(
      id,
      [...points[0]].flatMap((x, at) => [x, points[1][at]]),
    );
    const { l2 } = differenceNorms(Float64Array.from(trained), align(field, alignment, field.shape).values);
    expect(l2).toBeCloseTo(network.distance, 3);
  });

  it('imports a flipped and moved copy as that state, with the walls that the field or the keys give', async () => {
    const moved = align(stored, { order: [0, 1], flips: [false, true], negate: false, shift: [0.31, 0] }, [45, 35]);
    const { boundary, ...keys } = { ...KEYS, kappa: 2 };
    for (const catalog of [client, coordinator]) {
      for (const given of [
        [moved, keys],
        [
          { ...moved, walls: undefined },
          { ...keys, boundary },
        ],
      ]) {
        const imported = await finish(catalog, (await catalog.import(...given)).id);
        expect(imported.campaign.problem).toStrictEqual(PROBLEM);
        expect(imported.runs).toMatchObject([{ stateId: disc.id }]);
      }
    }
  });
});

describe('the files of a double well with walls', () => {
  const read = (extension) => readFileSync(join(cwd, `disc.${extension}`));
  beforeAll(() => Promise.all(['npy', 'csv', 'vti'].map((each) => run(`export ${disc.id} --out disc.${each}`))));

  it("hold the user's variable, at cell centres between the walls", () => {
    const [array] = openNpy(read('npy')).arrays;
    expect([array.shape, array.read()]).toEqual([stored.shape, stored.values]);

    const [heading, ...lines] = read('csv').toString().trim().split('\n');
    expect(heading).toBe('x,y,c');
    expect(lines.map((line) => line.split(',').map(Number))).toEqual(
      centres.map((point, at) => [...point, stored.values[at]]),
    );

    const image = read('vti');
    expect(image.toString('latin1')).toContain(`Origin="0 ${18 / columns} 0" Spacing="${48 / rows} ${36 / columns} 1"`);
    expect(image.toString('latin1')).toContain('Name="c"');
    const start = image.indexOf('"raw">_') + '"raw">_'.length + 8;
    const placeOf = (at) => Math.floor(at / columns) + rows * (at % columns);
    expect(stored.values.map((_, at) => image.readDoubleLE(start + 8 * placeOf(at)))).toEqual(stored.values);
  });

  it.each(['disc.npy --lengths 48,36', 'disc.csv'])('come back as the same state from %s', async (words) => {
    expect(await run(`import ${words} ${FLAGS}`)).toMatchObject({ isNew: false, state: { id: disc.id } });
  });
});
