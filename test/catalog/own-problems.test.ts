import { beforeAll, describe, expect, it } from 'vitest';
import { provenance } from '../../services/coordinator/answering/overviews.ts';
import { collect } from '../../services/wire/pages.ts';
import { finish } from '../support/catalog.ts';
import { cli } from '../support/in-process.ts';
import { REFERENCE } from '../support/reference.ts';
import { serveEmptyCatalog } from '../support/served.ts';
import { relativeError } from '../support/shapes.ts';

const { blend, copolymer, walls } = REFERENCE;
const { coordinator, server } = await serveEmptyCatalog(2);

const explore = async (input) => finish(coordinator, (await coordinator.launch({ seed: 1, ...input })).id);
const printed = async (words) => (await cli(`${words} --server ${server.address}`)).stdout;

/** The one state anywhere near this energy, which must be very near it. */
function onlyStateAt(states, energy) {
  const near = states.filter((state) => relativeError(state.energy, energy) < 1e-4);
  expect(near).toHaveLength(1);
  expect(relativeError(near[0].energy, energy)).toBeLessThan(2e-7);
  return near[0];
}

describe('random Deep Ritz starts at default settings', () => {
  it("find a blend's droplet and stripe", async () => {
    const { states } = await explore({
      functional: 'flory-huggins',
      dim: 2,
      kappa: 4e-4,
      chi: 2.5,
      mass: 0.35,
      runs: 24,
    });
    expect([blend.droplet, blend.stripe].map((energy) => onlyStateAt(states, energy))).toMatchObject([
      { id: states[0].id, name: 'droplet, c-rich', stability: 'minimizer' },
      { name: 'stripe normal to [1 0]', stability: 'minimizer' },
    ]);
  });

  it("find a copolymer's three and four layers, with their lowest eigenvalues", async () => {
    const { states } = await explore({
      functional: 'ohta-kawasaki',
      dim: 1,
      epsilon: 0.02,
      sigma: 100,
      mass: 0.25,
      runs: 48,
    });
    for (const { layers, energy, lowestEigenvalue } of copolymer) {
      const state = onlyStateAt(states, energy);
      expect(state).toMatchObject({ name: `${layers} layers`, stability: 'minimizer' });
      expect(state.eigenvalues[0]).toBeCloseTo(lowestEigenvalue, 4);
    }
  });

  it('find the quarter disc and the flat interface between walls', async () => {
    const { states } = await explore({ dim: 2, epsilon: 0.02, mass: 0.4, boundary: 'no-flux', runs: 24 });
    expect([walls.quarterDisc, walls.interface].map((energy) => onlyStateAt(states, energy))).toMatchObject([
      { name: 'quarter disc in a corner, phase -1', stability: 'minimizer' },
      { name: 'one interface parallel to the x walls, a phase on each', stability: 'minimizer' },
    ]);
  });
});

describe('a sweep', () => {
  // The second is the first in other units.
  it.each([
    ['droplet, phase +1', { epsilon: 0.02 }, [0, 0.1], 1],
    ['droplet, c-rich', { functional: 'double-well', kappa: 3.2e-4, rho: 5, phases: [0.3, 0.7] }, [0.5, 0.52], 0.032],
  ])(
    'continues both twins of a state where the next problem parts them, and so finds "%s"',
    async (name, keys, mass, unit) => {
      const { states, runs } = await explore({ ...keys, dim: 2, mass, runs: 8, seed: 3, method: 'grid' });
      const droplet = onlyStateAt(states, unit * REFERENCE.majorityDroplet);
      expect(droplet).toMatchObject({ name, stability: 'minimizer', problem: { mass: mass[1] } });
      const twin = states.find(({ problem, morphology }) => problem.mass === mass[0] && morphology === 'droplet');
      expect(runs.filter(({ sourceNegated }) => sourceNegated)).toContainEqual(
        expect.objectContaining({ origin: 'continued', sourceStateId: twin.id, stateId: droplet.id }),
      );
    },
  );

  it('over sigma follows each number of layers, and finds where three give way to four', async () => {
    // Three layers turn unstable near 187.
    const sigmas = [100, 130, 160];
    const { campaign, states } = await explore({
      ...{ functional: 'ohta-kawasaki', dim: 1, epsilon: 0.02, sigma: '100:160:30', mass: 0.25 },
      ...{ runs: 8, method: 'grid' },
    });
    expect(campaign.scope.swept).toEqual([{ name: 'sigma', values: sigmas }]);
    const [diagram, ...rest] = await coordinator.phaseDiagrams(campaign.id);
    expect(rest).toEqual([]);
    expect(diagram).toMatchObject({
      parameter: 'sigma',
      others: [
        { name: 'epsilon', value: 0.02 },
        { name: 'mass', value: 0.25 },
      ],
      crossings: [{ from: '3 layers', to: '4 layers', isInterpolated: true }],
    });
    const [three, four] = ['3 layers', '4 layers'].map((name) => diagram.branches.find((each) => each.name === name));
    expect([three, four].map(({ points }) => points.map(({ at }) => at))).toEqual([sigmas, sigmas]);
    expect(relativeError(three.points[0].energy, copolymer[0].energy)).toBeLessThan(2e-7);
    expect(relativeError(four.points[0].energy, copolymer[1].energy)).toBeLessThan(2e-7);
    for (const { at, stateId } of [...three.points, ...four.points])
      expect(states.find(({ id }) => id === stateId).problem.sigma).toBe(at);
    const [{ at }] = diagram.crossings;
    expect(three.points.map((point, place) => point.energy < four.points[place].energy)).toEqual(
      sigmas.map((sigma) => sigma < at),
    );
    expect(await printed(`status ${campaign.id}`)).toMatch(
      /SIGMA.*At sigma [\d.]+, "3 layers" gives way to "4 layers"/s,
    );
  });
});

describe('a rich landscape', () => {
  const RICH = {
    functional: 'ohta-kawasaki',
    dim: 2,
    epsilon: 0.025,
    sigma: 100,
    mass: 0.25,
    boundary: 'no-flux',
    method: 'grid',
  };
  const namesOf = (states) => new Set(states.map(({ name }) => name));
  const statesOf = (problemId) => collect((page) => coordinator.states({ ...page, problemId }));
  let first: Awaited<ReturnType<typeof explore>>;
  beforeAll(async () => {
    first = await explore({ ...RICH, runs: 28 });
  });

  it('numbers the states that share a shape', () => {
    const { states } = first;
    expect(namesOf(states).size).toBe(states.length);
    expect(states.some(({ name }) => name.endsWith(' #2'))).toBe(true);
  });

  it('is listed as its lowest 20 states and a count of the rest, unless all are asked for', async () => {
    const { campaign, states } = first;
    const ids = states.map(({ id }) => id);
    const list = `list --campaign ${campaign.id}`;
    const [short, status, all, json] = await Promise.all(
      [list, `status ${campaign.id}`, `${list} --all`, `${list} --json`].map(printed),
    );
    expect(ids.length).toBeGreaterThan(20);
    expect(states).toEqual(states.toSorted((a, b) => a.energy - b.energy));
    for (const text of [short, status]) {
      expect(text.match(/^s-\w+/gm)).toEqual(ids.slice(0, 20));
      expect(text).toContain(`and ${ids.length - 20} more, up to ${states.at(-1).energy.toPrecision(8)}`);
      expect(text).toContain('list --all');
    }
    expect(all.match(/^s-\w+/gm)).toEqual(ids);
    expect(all).not.toContain('more, up to');
    expect(JSON.parse(json).states).toEqual(states);
  });

  it('keeps the names of the states that a delete leaves, and gives them to no other', async () => {
    const { problemId } = first.campaign;
    const kept = (await explore({ ...RICH, runs: 10, seed: 2 })).states.map(({ id, name }) => ({ id, name }));
    expect((await coordinator.delete(first.campaign.id)).deletedStates).toBeGreaterThan(0);
    expect(await statesOf(problemId)).toMatchObject(kept);

    await explore({ ...RICH, runs: 16 });
    const states = await statesOf(problemId);
    expect(states.length).toBeGreaterThan(kept.length);
    expect(namesOf(states).size).toBe(states.length);
    expect(states.map(({ id, name }) => ({ id, name }))).toEqual(expect.arrayContaining(kept));
  });
});

it.each([2.00001, 2.0001])(
  "gives a blend at chi %f, all but critical, its double well's layer on the default grid",
  async (chi) => {
    // There the well is 4/3·((c − ½)² − h²)² above its floor, to a share of the order of h².
    const half = Math.sqrt((3 * (chi - 2)) / 8);
    const length = 20 / half;
    const { states } = await explore({ functional: 'flory-huggins', kappa: 1, chi, lengths: [length], runs: 4 });
    const tension = (4 / 3) * Math.sqrt(8 / 3) * half ** 3;
    expect(states[0]).toMatchObject({ name: 'layer', stability: 'minimizer', grid: [128] });
    expect(relativeError(states[0].gradientEnergy, tension)).toBeLessThan(1e-4);
  },
);

it('keeps the command that finds a state when that state is imported', async () => {
  const problem = { functional: 'ohta-kawasaki', epsilon: 0.03, sigma: 50 };
  const { states } = await explore({ ...problem, dim: 1, runs: 12 });
  const { id } = states.find(({ foundBy }) => !foundBy.endsWith('-0'));
  const imported = await coordinator.import(await coordinator.field(id), problem);
  expect((await finish(coordinator, imported.id)).states[0].id).toBe(id);
  expect((await provenance(coordinator.reader, id)).command).toMatch(
    /--functional ohta-kawasaki --epsilon 0.03 --sigma 50 --mass 0 --seed 1/,
  );
});
