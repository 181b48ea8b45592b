import { expect, it } from 'vitest';
import { expectToSurvivePowerCuts } from '../support/power-cuts.ts';

it.each([1, 2, 3])('keeps every commit through simulated power cuts at the moments of seed %i', async (seed) => {
  // A new folder's hundreds of files would otherwise take most of the cuts.
  const chanceAt = (moment) => (moment.includes('postgres.new') ? 0.005 : 0.2);
  const moments = await expectToSurvivePowerCuts(seed, (moment, random) => random.uniform() < chanceAt(moment));
  console.log(`${moments.length} cuts`);
  expect(moments.length).toBeGreaterThan(15);
});
