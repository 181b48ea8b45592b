import { expect, it } from 'vitest';
import { verify } from '../../services/landscape/stability/verify.ts';
import { ball, certified, problemOf, schwarzP, wave } from '../support/shapes.ts';

it.each([
  ['the 1D layer comes back', problemOf(1, 0.04, 0.6), wave, 'minimizer'],
  ['a metastable uniform state comes back', problemOf(1, 0.04, 0.6), () => 0, 'minimizer'],
  ['a droplet comes back', problemOf(2, 0.02, 0.02), ball, 'minimizer'],
  ['an unstable uniform state leaves', problemOf(2, 0.02, 0.02), () => 0, 'saddle'],
  ['a symmetric saddle with a weak instability leaves', problemOf(3, 0.03, 0.35), schwarzP, 'saddle'],
])('under the Cahn–Hilliard equation, %s', async (_, problem, height, stability) => {
  const { field, summary, certificate } = await certified(problem, height);
  const { cameBack, agrees, l2, relativeEnergy, energy, finiteDifferenceEnergy } = verify(
    { problem, ...summary, ...certificate },
    field,
  );
  expect([certificate.stability, cameBack, agrees]).toEqual([stability, stability === 'minimizer', true]);
  expect(finiteDifferenceEnergy / energy).toBeCloseTo(1, 1);
  if (cameBack) expect([l2 < 0.005, relativeEnergy < 1e-3]).toEqual([true, true]);
  else expect([l2 > 0.2, energy < summary.energy]).toEqual([true, true]);
});
