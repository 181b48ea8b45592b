// With LONG_SEARCH=1, the held-out problems are searched again, and not taken at their recorded energies.
import { describe, expect, it } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { HELD_OUT, KNOWN } from './ground-state-cases.ts';
import { longSearch } from './long-search.ts';
import { withCatalog } from './support.ts';

const SEEDS = [1, 2, 3];
/** What a default grid is held to in 2D. */
const GRID_ERROR = 2e-7;

/** Each seed has a catalog of its own, so that none can lean on another's states. */
async function expectTopRows(keys, most) {
  for (const seed of SEEDS) {
    const { states, runs } = await withCatalog(1, ({ explore }) => explore({ ...keys, runs: 32, seed }));
    const top = states.reduce((lowest, state) => (state.energy < lowest.energy ? state : lowest));
    const byChance = Math.min(...runs.map((run) => (run.origin === 'random' && run.stateId ? run.energy : Infinity)));
    console.log(`${JSON.stringify(keys)}, seed ${seed}: ${top.energy}, ${top.name}; from random starts ${byChance}`);
    expect.soft(top.energy, `seed ${seed}`).toBeLessThanOrEqual(most);
    expect.soft(top.stability, `seed ${seed}`).toBe('minimizer');
  }
}

describe('the top row of 32 runs', () => {
  it.each(KNOWN)('equals or beats the known $lowest', ({ keys, lowest }) =>
    expectTopRows(keys, Number(lowest) + 0.5 * 10 ** -lowest.split('.')[1].length),
  );

  it.each(HELD_OUT)('equals or beats the $lowest of a long search', async ({ keys, lowest }) => {
    const energy = process.env.LONG_SEARCH ? (await longSearch(planCampaign(keys).problem)).energy : lowest;
    await expectTopRows(keys, energy + GRID_ERROR * Math.abs(energy));
  });
});
