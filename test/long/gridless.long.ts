import { expect, it } from 'vitest';
import { flatAxesOf } from '../../services/landscape/stability/flatten.ts';
import { boxOf } from '../../services/model/problem-json.ts';
import { expectSameVerdict } from '../gridless/support.ts';
import { withCatalog } from './support.ts';

function exploreAll(input) {
  return withCatalog(2, async ({ explore }) => {
    const started = performance.now();
    const { states } = await explore({ seed: 1, ...input });
    const lines = states.map(
      ({ energy, energyError, hits, stability, name }) =>
        `${energy} ± ${energyError ?? 0}, ${hits} hits, ${stability}: ${name}`,
    );
    console.log([`${Math.round((performance.now() - started) / 1000)} s`, ...lines].join('\n'));
    return states;
  });
}

function expectOnce(states, pattern, energy, accuracy) {
  const found = states.filter(({ name }) => pattern.test(name));
  expect(found.map(({ name }) => name)).toHaveLength(1);
  expect(Math.abs(found[0].energy / energy - 1)).toBeLessThan(accuracy);
}

it.each([6, 8])('lists the slab and the balls on 2 and 3 axes in %iD', async (dim) => {
  const states = await exploreAll({ dim, epsilon: 0.03, mass: 0.6 });
  expectOnce(states, /^slab times/, 0.05654115401, 2e-5);
  expectOnce(states, /^2-ball/, 0.04362498104, 2e-5);
  expectOnce(states, /^3-ball/, 0.04462866126, 2e-5);
});

it('finds the 5-ball', async () => {
  expectOnce(await exploreAll({ dim: 5, epsilon: 0.02, mass: 0.8, runs: 16 }), /^5-ball/, 0.0187429, 0.005);
});

it("lists the paper's stripe and both droplets with no grid", async () => {
  const states = await exploreAll({ dim: 2, epsilon: 0.01, mass: 0.02, method: 'network', runs: 16 });
  expectOnce(states, /^stripe normal to \[1 0\]/, 0.01885618083, 1e-3);
  expectOnce(states, /^droplet, phase -1/, 0.02335084286, 1e-3);
  expectOnce(states, /^droplet, phase \+1/, 0.02382510912, 1e-3);
});

it("lists the zoo's tube and slab with no grid", async () => {
  const states = await exploreAll({ preset: 'zoo', method: 'network', runs: 10 });
  expectOnce(states, /^tube along \[0 0 1\]/, 0.03628491, 1e-3);
  expectOnce(states, /^slab/, 0.03771203, 1e-3);
});

it('judges every state of a 4D campaign alike from its section', () =>
  withCatalog(2, async ({ catalog, explore }) => {
    const features = [1, 2, 2, 3].map((axes) => ({ kind: 'cartesian', maxFrequency: 1, amplitude: 3, axes }));
    const { states } = await explore({
      epsilon: 0.03,
      mass: 0.45,
      lengths: [0.55, 0.55, 0.55, 1.1],
      features,
      runs: 24,
      seed: 1,
    });
    const judged = [];
    for (const state of states) {
      const field = await catalog.field(state.id);
      const axes =
        state.morphology === 'uniform' ? [0] : flatAxesOf(field).flatMap((isFlat, axis) => (isFlat ? [] : [axis]));
      if (axes.length === 4) continue;
      await expectSameVerdict(boxOf(state), field, axes, state);
      judged.push(`${state.morphology} on ${axes}: ${state.stability}`);
    }
    console.log(judged.join('\n'));
    expect(judged).toContainEqual(expect.stringMatching(/^tubular on [012],[012]: saddle/));
    expect(judged).toContainEqual(expect.stringContaining('minimizer'));
  }));
