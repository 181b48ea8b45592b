import type { Functional } from '../definition.ts';
import { doubleWellBetween } from '../well.ts';

/** Ginzburg–Landau in a user's own units. */
export const doubleWell: Functional<{ kappa: number; rho: number; phases: number[] }> = {
  name: 'double-well',
  title: 'Double well',
  variable: 'c',
  formula: 'κ/2 |∇c|² + ρ(c − a)²(b − c)²',
  typed: 'kappa/2*grad2(c) + rho*(c - phases1)^2*(phases2 - c)^2',
  parameters: {
    kappa: { meaning: 'κ, the gradient coefficient', range: 'positive' },
    rho: { meaning: 'ρ, the height of the well', range: 'positive' },
    phases: { meaning: 'a and b, the two phases', range: 'any', pair: 'A,B', isInterval: true },
  },
  phaseNames: ['c-poor', 'c-rich'],
  mass: ({ phases: [a, b] }) => ({ above: a, below: b, usual: (a + b) / 2 }),
  symbol: ({ kappa }) => [{ power: 1, coefficient: kappa }],
  well: ({ rho, phases: [a, b] }) => doubleWellBetween(a, b, rho),
  scales: ({ kappa }, { half, unit }) => ({ width: half * Math.sqrt(kappa / unit) }),
  // PFHub's benchmark 1.
  example: { dim: 2, kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.5, lengths: [200, 200], runs: 48 },
};
