import { expect, it } from 'vitest';
import { checkAdviceArrives, checkNeverWrong } from '../import/conventions.ts';

it('never misreads a known state, under 600 mixes of conventions', async () => {
  expect(await checkNeverWrong(600, 3)).toBeGreaterThan(300);
});

it('arrives by following the advice of each refusal, under as many', async () => {
  expect(await checkAdviceArrives(600, 4)).toBeGreaterThan(100);
});
