import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { encodeNpy } from '../../services/formats/npy.ts';
import { shapeNameOf } from '../../services/functional/describe.ts';
import { campaignFile } from '../../services/input/campaign-file.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { problemFrom } from '../../services/model/problem-json.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { collect } from '../../services/wire/pages.ts';
import { emptyDatabase, essence, finish } from '../support/catalog.ts';
import { cli } from '../support/in-process.ts';
import { scratchFolder } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { fieldOf } from '../support/shapes.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.4, sigma: 1 };
const SWEEP = { ...COPOLYMER, dim: 2, cell: 'free', mass: [0.05, 0.18, 0.35], runs: 12, seed: 1 };

const { database, coordinator, server, client } = await serveEmptyCatalog(2);

const explore = async (input) => finish(client, (await client.launch(input)).id);
const { campaign, states, runs } = await explore(SWEEP);
const at = (mass) => states.filter(({ problem }) => problem.mass === mass);
const [hexagonal] = at(0.18);
const cwd = scratchFolder();
const run = (words) => cli(`${words} --server ${server.address}`, { cwd });

describe('a sweep with a free cell and no box', () => {
  it('lists each crystal once, by energy density, in its own cell', async () => {
    expect(campaign.runs.converged).toBe(campaign.runs.total);
    expect([0.05, 0.18, 0.35].map((mass) => at(mass)[0].name)).toEqual(['lamellar', 'hexagonal', 'uniform']);
    expect(at(0.18).filter(({ phase }) => phase === 'hexagonal')).toHaveLength(1);
    expect(hexagonal).toMatchObject({
      energyDensity: expect.closeTo(0.2302921569, 7),
      energy: hexagonal.energyDensity,
      planeGroup: { number: 17, symbol: 'p6mm' },
      cell: { lengths: [expect.closeTo(4.6046, 3), expect.closeTo(4.6046, 3)], angles: [120] },
    });
    const { lengths } = await client.field(hexagonal.id);
    expect(hexagonal.problem.lengths).toEqual(lengths);
    expect(lengths[1] / lengths[0]).toBeCloseTo(Math.sqrt(3), 5);

    const hits = runs.filter(({ stateId, origin }) => stateId === hexagonal.id && origin === 'random');
    const boxes = await Promise.all(hits.map(async ({ id }) => String((await client.run(id)).lengths)));
    expect(new Set(boxes).size).toBeGreaterThan(2);
  });

  it('is the same over gRPC as in the coordinator, and on one thread as on two', async () => {
    const own = await collect((page) => coordinator.states({ ...page, campaignId: campaign.id }));
    expect(states).toEqual(own);
    const alone = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
    try {
      expect(essence((await finish(alone, (await alone.launch(SWEEP)).id)).states)).toEqual(essence(own));
      await alone.delete((await alone.campaigns()).items[0].id);
      await alone.restore(coordinator.dump());
      expect((await alone.states()).items).toEqual(own);
      expect(await alone.phaseDiagrams(campaign.id)).toEqual(await coordinator.phaseDiagrams(campaign.id));
    } finally {
      await alone.close();
    }
  });

  it('solves for its boundaries once, and a campaign at one finds both phases equal there', async () => {
    const [{ crossings }] = await client.phaseDiagrams(campaign.id);
    expect(crossings.map(({ from, to }) => `${from} ${to}`)).toEqual(['lamellar hexagonal', 'hexagonal uniform']);
    expect((await database.queries.execute('select * from boundaries')).rows).toHaveLength(2);
    const there = await explore({ ...SWEEP, mass: crossings[0].at, runs: 16 });
    expect(
      there.states
        .slice(0, 2)
        .map(({ phase }) => phase)
        .sort(),
    ).toEqual(['hexagonal', 'lamellar']);
    for (const { energyDensity } of there.states.slice(0, 2))
      expect(energyDensity).toBeCloseTo(crossings[0].energyDensity, 7);
    expect((await run(`status ${campaign.id}`)).stdout).toMatch(
      /At mass 0\.100\d+, "lamellar" gives way to "hexagonal": both have/,
    );
  });

  it('shares its problems with a campaign that starts in a given box', async () => {
    const boxed = await explore({ ...SWEEP, mass: 0.18, lengths: [9, 8], runs: 4 });
    expect(boxed.states[0].id).toBe(hexagonal.id);
    expect((await client.run(boxed.runs[0].id)).lengths).toEqual([9, 8]);
    for (const each of [campaign, boxed.campaign])
      expect(planCampaign(campaignFile(each)).settings).toEqual(each.settings);
    const alone = await explore({ ...SWEEP, mass: 0.11, runs: 1 });
    expect((await provenance(coordinator.reader, alone.states[0].id)).command).toMatch(
      /--dim 2 .*--cell free --seed 1 --runs 1$/,
    );
  });

  it('draws the known crystal that a guess began from, in its own box', async () => {
    const { id } = runs.find(({ guess, stateId }) => guess?.shape === 'hexagonal' && stateId === hexagonal.id);
    const { lengths, values } = await coordinator.views.runField(id, 'initial', 64);
    expect(lengths[1] / lengths[0]).toBeCloseTo(Math.sqrt(3), 12);
    expect(values[0]).toBeCloseTo(Math.min(...values), 12);
  });

  it("answers for its runs' networks and its states' fields", async () => {
    const { id, lengths } = await client.run(runs[1].id);
    const trained = await coordinator.views.runField(id, 'trained', 64);
    expect(trained.lengths).toEqual(lengths);
    expect(await client.evaluate(id, [lengths[0] / trained.shape[0], 0])).toEqual([
      expect.closeTo(trained.values[trained.shape[1]], 4),
    ]);
    expect(await client.verify(hexagonal.id)).toMatchObject({
      cameBack: true,
      agrees: true,
      energy: expect.closeTo(hexagonal.energy, 5),
    });
    expect((await run(`show ${hexagonal.id}`)).stdout).toMatch(
      /Plane group +p6mm \(17\), to within 1%[\s\S]*Judged in +9\.209/,
    );
  });
});

describe('an imported crystal', () => {
  /** Turned, shifted, and two cells long. */
  async function writeCopy() {
    const [a, b] = hexagonal.problem.lengths;
    const points = [];
    const { shape } = fieldOf([40, 48], (x, y) => points.push(2 * a * y + 0.3, b * x + 1.1));
    const values = Float64Array.from(await client.evaluate(hexagonal.id, points));
    writeFileSync(join(cwd, 'tubes.npy'), encodeNpy({ shape, values }));
    return [b, 2 * a];
  }
  const FLAGS = 'import tubes.npy --functional ohta-kawasaki --epsilon 0.4 --sigma 1';

  it('is the known one under a relaxed cell, with its box or without', async () => {
    const lengths = await writeCopy();
    const { stdout } = await run(`${FLAGS} --cell free --lengths ${lengths}`);
    expect(stdout).toContain("The file's field is a crystal: hexagonal, p6mm (17)");
    expect(stdout).toContain(`It is the known state ${hexagonal.id}: hexagonal`);
    expect(JSON.parse((await run(`${FLAGS} --cell free --json`)).stdout).state.id).toBe(hexagonal.id);
  });

  it('is named in a fixed box too, and a strained one has a group and no name', async () => {
    const [b, a] = await writeCopy();
    const imported = async (lengths) => JSON.parse((await run(`${FLAGS} --lengths ${lengths} --json`)).stdout);
    const { state, input } = await imported([b, a]);
    expect([state.phase, input.crystal.phase, state.name]).toEqual(['hexagonal', 'hexagonal', '4 droplets, phase -1']);
    expect((await imported([1.04 * b, a])).state).toMatchObject({ phase: null, planeGroup: { symbol: 'c2mm' } });
  });
});

it.each([
  [{ dim: 2, epsilon: 0.02 }, /ginzburg-landau has no length of its own.*ohta-kawasaki or landau-brazovskii/],
  [{ functional: 'flory-huggins', dim: 2, kappa: 4e-4, chi: 2.5 }, /flory-huggins has no length of its own/],
  [{ ...COPOLYMER, dim: 2, sigma: [0, 1] }, /sigma 0.*no length of their own/],
  [{ ...COPOLYMER, dim: 2, boundary: 'no-flux' }, /walls fix its box/],
  [{ ...COPOLYMER, dim: 4 }, /up to 3 dimensions/],
  [{ ...COPOLYMER, dim: 2, refine: { grid: 64 } }, /refine.grid has no meaning/],
  [{ ...COPOLYMER, dim: 2, cell: 'fre' }, /Did you mean "free"/],
])('refuses to relax the cell of %o', (keys, reason) => {
  expect(() => planCampaign({ cell: 'scale', ...keys })).toThrow(reason);
});

it('takes a fixed cell as no cell at all', () => {
  const keys = { ...COPOLYMER, dim: 2, lengths: 9, seed: 1 };
  expect(planCampaign({ ...keys, cell: 'Fixed' })).toEqual(planCampaign(keys));
});

it('opens a window for a crystal that is stable only on another line of the sweep', async () => {
  const sweep = { ...COPOLYMER, dim: 2, cell: 'free', epsilon: [0.4, 0.499], mass: [0, 0.18], runs: 4, seed: 1 };
  const [, { crossings }] = await client.phaseDiagrams((await explore(sweep)).campaign.id);
  expect(crossings.map(({ from, to }) => `${from} ${to}`)).toEqual(['lamellar hexagonal', 'hexagonal uniform']);
  expect(crossings[0].at / Math.sqrt(1 - 2 * 0.499)).toBeCloseTo(0.222, 2);
});

it('does not call an oblique lattice irregular, nor count its box for its cell', () => {
  const { problem, topology } = hexagonal;
  const crystal = {
    phase: null,
    planeGroup: { number: 2, symbol: 'p2' },
    cell: { lengths: [2, Math.SQRT2], angles: [135] },
  };
  const nameIn = (lengths) => shapeNameOf(problemFrom(problem), { topology, crystal, relaxed: { lengths } });
  expect([nameIn([2, 2]), nameIn([2, 1])]).toEqual([
    'p2: 2 droplets, phase -1, in 2 cells',
    'irregular (p2): 2 droplets, phase -1',
  ]);
});
