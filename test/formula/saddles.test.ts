import { afterAll, beforeAll, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, finish } from '../support/catalog.ts';

let catalog: Coordinator;
const explore = async (input) => finish(catalog, (await catalog.launch({ seed: 1, ...input })).id);

beforeAll(async () => {
  catalog = await Coordinator.start(await emptyDatabase(), new LocalQueue(1));
});
afterAll(() => catalog.close());

it('joins two uniform states by their critical nucleus, and verifies all three', async () => {
  const { states } = await explore({
    energy: 'grad2(u)/2 + u^2*(1 - u)^2 - drive*u^3*(10 - 15*u + 6*u^2)',
    ...{
      fields: { u: 'free' },
      parameters: { drive: 0.047140452079103175 },
      lengths: [40, 40],
      runs: 1,
      connect: true,
    },
  });
  expect(states.map(({ morseIndex }) => morseIndex)).toEqual([0, 0, 1]);
  expect(states[2].energy).toBeCloseTo(3.637964213, 6);
  const checks = await Promise.all(states.map(({ id }) => catalog.verify(id)));
  expect(checks.map(({ cameBack }) => cameBack)).toEqual([true, true, false]);
});

it('searches down from the uniform summit of a free field', async () => {
  const { campaign } = await explore({
    energy: 'grad2(u)/200 + (1 - u^2)^2/4',
    fields: { u: 'free' },
    dim: 1,
    runs: 1,
  });
  const { states } = await finish(catalog, (await catalog.saddles(campaign.id, { maxIndex: 3 })).id);
  expect(states.map(({ morseIndex }) => morseIndex)).toEqual([0, 1, 3]);
  expect(states[1].energy).toBeCloseTo(0.18659622488, 8);
  expect(states[2].energy).toBeCloseTo(0.25, 12);
});
