// Sets of runs that share a batch, and are as unlike as such runs can be.
import { expect } from 'vitest';

const NETWORK = { width: 4, blocks: 1 };
const TRAINING = { points: 24, outerSteps: 2, innerSteps: 3, lbfgsSteps: 2, multiplier: 0.1 };
const MAPS = [
  { kind: 'separable', maxFrequency: 1 },
  { kind: 'cartesian', maxFrequency: 1, amplitude: 2 },
  { kind: 'random', count: 3, scale: 0.2 },
];
const BOUNDARIES = [
  ['periodic', 'periodic'],
  ['no-flux', 'periodic'],
  ['no-flux', 'no-flux'],
];

/** Three runs, each with its own map, box, walls and parameters. */
function trio(keysOf, side, training = {}) {
  return MAPS.map((features, at) => ({
    ...{ lengths: [side * (1 + 0.4 * at), side], boundary: BOUNDARIES[at], ...keysOf(at) },
    ...{ features, network: NETWORK, training: { ...TRAINING, ...training } },
  }));
}

const quartic = (at) => ({ epsilon: 0.05 + 0.01 * at, mass: 0.2 * at });
const crystal = (at) => ({
  functional: 'landau-brazovskii',
  xi: 0.8,
  tau: -0.4 + 0.1 * at,
  gamma: 0.25 * at,
  mass: 0.1,
});

export const POPULATIONS = {
  'Sobol points': trio(quartic, 1),
  'a grid': trio(quartic, 1, { sampling: 'grid', multiplierDelay: 1, lbfgsPenalty: 9 }),
  'wells with logarithms': trio(
    (at) => ({ functional: 'flory-huggins', kappa: 0.003, chi: 2.5 + at / 4, mass: 0.42 }),
    1,
  ),
  'a nonlocal energy': trio((at) => ({ functional: 'ohta-kawasaki', epsilon: 0.05, sigma: 5 + 5 * at, mass: 0.25 }), 1),
  'a fourth-order energy': trio(crystal, 6.5),
  'relaxed cells in 3D': [0, 1].map((at) => ({
    ...{ ...crystal(at), dim: 3, cell: 'free', features: { kind: 'shell', count: 3 + at } },
    ...{ network: NETWORK, training: { ...TRAINING, innerSteps: 2, lbfgsSteps: 0 } },
  })),
  'four dimensions': [0, 1].map((at) => ({
    ...quartic(at),
    dim: 4,
    features: MAPS[at],
    network: NETWORK,
    training: TRAINING,
  })),
};

/** Its untrained field overflows float32. */
export const DOOMED = { ...POPULATIONS['Sobol points'][1], network: { ...NETWORK, gain: 1e12 } };

/** Runs of a default 2D campaign. Counts of kernels depend on its depth and schedule, and not on these sizes. */
export function countedRuns(training = {}) {
  return Array(64).fill({
    dim: 2,
    epsilon: 0.04,
    mass: 0.3,
    network: { width: 4 },
    training: { points: 8, ...training },
  });
}

export function expectAlike({ weights, history, hasSameSteps, divergences }) {
  expect({ hasSameSteps, divergences }).toEqual({ hasSameSteps: true, divergences: [null, null] });
  expect(weights).toBeLessThan(2e-4);
  // A line search interpolates between close values, which magnifies their rounding.
  expect(history).toBeLessThan(3e-3);
}
