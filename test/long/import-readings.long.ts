import { expect, it } from 'vitest';
import { checkAdviceArrives, checkNeverWrong } from '../import/conventions.ts';

it('never misreads a known state, under a thousand mixes of conventions', async () => {
  expect(await checkNeverWrong(1000, 3)).toBeGreaterThan(500);
});

it('arrives by following the advice of each refusal, under as many', async () => {
  expect(await checkAdviceArrives(1000, 4)).toBeGreaterThan(200);
});
