// The examples' answers are from an independent solver.
import { describe, expect, it } from 'vitest';
import { finish } from '../support/catalog.ts';
import { exampleIn, expectOnce } from './examples.ts';
import { withCatalog } from './support.ts';

const SEEDS = [1, 2, 3];
const example = exampleIn('formulas');

function report(name, seed, { campaign, states }, found) {
  const errors = found.map(
    ([energy, state]) => `${Math.abs(state.energy / energy - 1).toExponential(0)} (${state.hits})`,
  );
  console.log(`${name}, seed ${seed}: ${states.length} states, ${JSON.stringify(campaign.runs)}; errors ${errors}`);
}

/** The first energy is that of the lowest state, except in `screened`, which has lower ones. */
const MINIMIZERS = [
  ['anisotropic', [0.056568297652, 0.065860361874]],
  ['condensate', [-0.1175184925, -0.1159730381]],
  ['polymer-blend', [-0.09663065595, -0.0961626587]],
  ['precipitate', [45.0688051964, 46.08]],
  ['screened', [0.20151987299, 0.20187168947]],
  ['swift-hohenberg', [-9.0650078104, -8.1777229832]],
  ['swift-hohenberg', [-5.3351249907], { parameters: { r: 0.3, g: 0 }, lengths: '6pi' }],
  ['template', [0.044600976049, 0.054544955697, 0.05521915124]],
  ['three-fluids', [0.053871223184]],
];

describe.each(SEEDS)('from seed %i, at default settings', (seed) => {
  it.each(MINIMIZERS.map(([name, energies, keys = {}]) => [name, energies, keys]))(
    '%s lists %s',
    (name, energies, keys) =>
      withCatalog(2, async ({ explore }) => {
        const result = await explore({ ...example(name), ...keys, seed });
        const found = energies.map((energy) => [energy, expectOnce(result.states, energy)]);
        expect(result.states[0].energy).toBeLessThanOrEqual(found[0][1].energy);
        if (name !== 'screened') expect(result.states[0].id).toBe(found[0][1].id);
        report(name, seed, result, found);
      }),
  );

  it('allen-cahn has its six states by Morse index', () =>
    withCatalog(2, async ({ catalog, explore }) => {
      const { campaign } = await explore({ ...example('allen-cahn'), seed });
      const { states } = await finish(catalog, (await catalog.saddles(campaign.id, { maxIndex: 9 })).id);
      const byIndex = { 0: 0, 1: 0.18659622488, 2: 0.20338231272, 5: 0.24256602562, 6: 0.24493492864, 9: 0.25 };
      for (const [index, energy] of Object.entries(byIndex)) expectOnce(states, energy, Number(index));
      expect(states).toHaveLength(6);
    }));

  it('nucleation has a critical nucleus between its uniform states', () =>
    withCatalog(2, async ({ explore }) => {
      const input = example('nucleation');
      const { states } = await explore({ ...input, seed, connect: true });
      expectOnce(states, -1600 * input.parameters.drive);
      expectOnce(states, 0);
      expectOnce(states, 3.637964213, 1);
    }));
});

it('reaches the dodecagonal quasicrystal from its twelve waves', () =>
  withCatalog(2, async ({ explore }) => {
    const { states, runs } = await explore({ ...example('quasicrystal'), runs: 1, seed: 1 });
    const own = runs.find(({ origin }) => origin === 'imported');
    const reached = states.find(({ id }) => id === (own.saddles[0] ?? own.stateId));
    console.log(`quasicrystal: ${reached.energyDensity} on ${reached.grid}, ${reached.stability}`);
    expect(Math.abs(reached.energyDensity / -3.45783756e-3 - 1)).toBeLessThan(1e-7);
  }));
