import type { Functional } from '../definition.ts';
import { doubleWellBetween } from '../well.ts';

export const ginzburgLandau: Functional<{ epsilon: number }> = {
  name: 'ginzburg-landau',
  title: 'Ginzburg–Landau',
  variable: 'u',
  formula: 'ε²/2 |∇u|² + ¼(u² − 1)²',
  typed: 'epsilon^2/2*grad2(u) + (u^2 - 1)^2/4',
  parameters: { epsilon: { meaning: 'ε, the interface width', range: 'positive' } },
  phaseNames: ['phase -1', 'phase +1'],
  mass: () => ({ above: -1, below: 1, usual: 0 }),
  symbol: ({ epsilon }) => [{ power: 1, coefficient: epsilon ** 2 }],
  well: () => doubleWellBetween(-1, 1, 1 / 4),
  scales: ({ epsilon }) => ({ width: epsilon }),
  example: { dim: 2, epsilon: 0.02, mass: 0.4, runs: 64 },
};
