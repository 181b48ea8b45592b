import { expect, it } from 'vitest';
import { expectToSurvivePowerCuts } from '../support/power-cuts.ts';

it('keeps every commit through a simulated power cut', async () => {
  const moments = [/commit of step 0/, /sync of .*pg_control after step 14/, /commit of step 17/];
  await expectToSurvivePowerCuts(1, (moment) => moments[0]?.test(moment) && moments.shift());
  expect(moments).toEqual([]);
});
