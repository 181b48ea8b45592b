// The examples' answers are from an independent solver.
import { describe, expect, it } from 'vitest';
import { exampleIn, expectOnce } from './examples.ts';
import { withCatalog } from './support.ts';

const example = exampleIn('walls');
const explored = (keys) => withCatalog(2, ({ explore }) => explore(keys));
const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.02, sigma: 100, mass: 0 };
const ARC = { functional: 'ginzburg-landau', sigma: undefined, epsilon: 0.03, mass: 0.4, walls: undefined };

describe.each([1, 2, 3])('from seed %i, at default settings', (seed) => {
  it.each([
    ['sessile-droplet', [0.017383266299, 0.017677094985, 0.024169075958], 1e-6],
    ['thin-film', [0.0350703408], 1e-6],
    ['held-walls', [0.088745208124], 1e-6],
    ['nematic-well', [77.96, 86.6], 5e-4],
  ])('%s lists %s', async (name, energies, accuracy) => {
    const { states } = await explored({ ...example(name), seed });
    const errors = energies.map((energy) => expectOnce(states, energy, 0, accuracy).energy / energy - 1);
    console.log(
      `${name}, seed ${seed}: ${states.length} states; errors ${errors.map((each) => each.toExponential(0))}`,
    );
  });
});

it.each([
  ['rings', 0.1149918508, {}],
  ['a ring and four dots', 0.1264677225, { mass: 0.25, walls: { rim: { energy: '0.005*u' } } }],
  ['an arc', 0.0259958285, ARC],
])('a disc has %s, once and within twice its stated error', async (name, energy, keys) => {
  const { states } = await explored({ ...example('disc'), ...keys, runs: 24, seed: 1 });
  const state = expectOnce(states, energy, 0, 1e-5);
  console.log(`${name}: ${state.energy} ± ${state.energyError}, ${state.name}`);
  expect(Math.abs(state.energy - energy)).toBeLessThan(2 * state.energyError);
});

it('has the same rings inside a formula', async () => {
  const { shape, radius, ...keys } = example('disc');
  const start = 'u=cos(20*sqrt((x - 0.52)^2 + (y - 0.52)^2) - 10)';
  const inside = '0.25 - (x - 0.52)^2 - (y - 0.52)^2';
  const { states } = await explored({ ...keys, lengths: [1.04, 1.04], inside, start, runs: 1, seed: 1 });
  const state = expectOnce(states, 0.1149918508, 0, 5e-3);
  console.log(`rings inside a formula: ${state.energy} ± ${state.energyError}`);
  expect(Math.abs(state.energy - 0.1149918508)).toBeLessThan(2 * state.energyError);
});

it.each([45, 60, 90, 120, 135])("measures an angle that tends to Young's %i degrees", async (contactAngle) => {
  const radians = (contactAngle * Math.PI) / 180;
  const radius = Math.sqrt(0.09 / (radians - Math.sin(radians) * Math.cos(radians)));
  const errors = [];
  for (const epsilon of [0.02, 0.01]) {
    const start = `u=tanh((${radius} - sqrt((x - 0.6)^2 + (y + ${radius * Math.cos(radians)})^2))/${Math.SQRT2 * epsilon})`;
    const keys = { lengths: [1.2, 0.5], epsilon, mass: -0.7, walls: { 'y-': { contactAngle } }, start };
    const { states, runs } = await explored({ ...keys, runs: 1, method: 'grid', seed: 1 });
    const { stateId } = runs.find(({ origin }) => origin === 'imported');
    errors.push(Math.abs(states.find(({ id }) => id === stateId).contactAngle - contactAngle));
  }
  console.log(`${contactAngle} degrees: off by ${errors.map((error) => error.toFixed(2))}`);
  expect(errors[1]).toBeLessThan(Math.min(2, Math.max(errors[0], 0.05)));
});

it('lays a film flat near whole periods, and stands it up between', async () => {
  const walls = { y: { energy: '-0.002*u' } };
  const { campaign } = await explored({ ...COPOLYMER, lengths: '0.92,0.31:0.61:0.15', walls, runs: 12, seed: 1 });
  expect(campaign.lowest.map(({ name }) => name.match(/parallel|normal/)?.[0])).toEqual([
    'parallel',
    'normal',
    'parallel',
  ]);
});

it('makes an onion in a ball', async () => {
  const keys = { ...COPOLYMER, epsilon: 0.03, shape: 'ball', radius: 0.45, walls: { rim: { energy: '-0.02*u' } } };
  const { states } = await explored({ ...keys, runs: 4, seed: 1 });
  expect([states[0].name, states[0].stability]).toEqual([expect.stringMatching(/^onion of/), 'minimizer']);
});
