import { expect } from 'vitest';
import { finish } from '../support/catalog.ts';

export async function finishSearch(catalog, launching) {
  const { id } = await launching;
  return { ...(await finish(catalog, id)), transitions: await catalog.transitions({ campaignId: id }) };
}

/** The transition at this energy, which must join states of those two. */
export function expectTransition({ states, transitions }, { saddle, ends, eigenvalue }, accuracy) {
  const stateOf = (wanted) => states.find(({ id }) => id === wanted);
  const found = transitions.filter(({ energy }) => Math.abs(energy / saddle - 1) < accuracy);
  expect(found, `a saddle at ${saddle} among ${transitions.map(({ energy }) => energy)}`).toHaveLength(1);
  const [transition] = found;
  for (const [side, id] of transition.ends.entries()) {
    expect(Math.abs(stateOf(id).energy / ends[side] - 1)).toBeLessThan(accuracy);
    expect(transition.barriers[side]).toBe(transition.energy - stateOf(id).energy);
  }
  expect(stateOf(transition.saddleId).morseIndex).toBe(1);
  if (eigenvalue) expect(stateOf(transition.saddleId).eigenvalues[0] / eigenvalue).toBeCloseTo(1, 1);
  return transition;
}

export const STRIPE_TO_DROPLET = {
  problem: { dim: 2, epsilon: 0.02, mass: 0.3 },
  ...{ ends: [0.0377123617, 0.039260182], saddle: 0.04242110539, eigenvalue: -0.3687 },
};
export const NUCLEUS = {
  problem: { dim: 2, epsilon: 0.02, mass: 0.7 },
  ...{ ends: [0.02526584123, 0.065025], saddle: 0.06526603263, eigenvalue: -0.4825 },
};
