import type { Functional } from '../definition.ts';
import { repelledScales } from '../scale-rules.ts';
import { doubleWellBetween } from '../well.ts';

/** Diblock copolymers: the nonlocal term stops domains from coarsening. */
export const ohtaKawasaki: Functional<{ epsilon: number; sigma: number }> = {
  name: 'ohta-kawasaki',
  title: 'Ohta–Kawasaki',
  variable: 'u',
  formula: 'ε²/2 |∇u|² + ¼(u² − 1)² + σ/2 |(−Δ)^(−1/2)(u − m)|²',
  typed: 'epsilon^2/2*grad2(u) + (u^2 - 1)^2/4 + sigma/2*u*filter(u, 1/k^2)',
  parameters: {
    epsilon: { meaning: 'ε, the interface width', range: 'positive' },
    sigma: { meaning: 'σ, the strength of the nonlocal term', range: 'non-negative' },
  },
  phaseNames: ['phase -1', 'phase +1'],
  mass: () => ({ above: -1, below: 1, usual: 0 }),
  symbol: ({ epsilon, sigma }) => [
    { power: 1, coefficient: epsilon ** 2 },
    { power: -1, coefficient: sigma },
  ],
  well: () => doubleWellBetween(-1, 1, 1 / 4),
  scales: ({ epsilon, sigma }) => repelledScales(epsilon, sigma),
  example: { dim: 2, epsilon: 0.02, sigma: 100, mass: 0.25, runs: 200 },
};
