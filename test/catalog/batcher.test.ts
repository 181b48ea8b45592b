import { expect, it } from 'vitest';
import { Batcher } from '../../services/coordinator/running/batcher.ts';

function doubler() {
  const batches = [];
  const batcher = new Batcher(async (inputs) => {
    batches.push(inputs);
    await new Promise(setImmediate);
    if (inputs.includes(-1)) throw new Error('negative');
    return inputs.map((each) => 2 * each);
  });
  return { batches, batcher };
}

it('serves together what arrives while it is busy', async () => {
  const { batches, batcher } = doubler();
  const first = batcher.request(1);
  await Promise.resolve();
  expect(await Promise.all([first, batcher.request(2), batcher.request(3)])).toEqual([2, 4, 6]);
  expect(batches).toEqual([[1], [2, 3]]);
});

it('fails only the request that is at fault', async () => {
  const { batcher } = doubler();
  const outcomes = await Promise.allSettled([1, -1, 3].map((each) => batcher.request(each)));
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([2, 'negative', 6]);
});
