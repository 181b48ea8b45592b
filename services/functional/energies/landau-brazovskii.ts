import type { Functional } from '../definition.ts';
import { crystalWidth } from '../scale-rules.ts';
import { quartic } from '../well.ts';

/** The phase-field crystal. Lengths are in units in which the leading wave has k = 1. */
export const landauBrazovskii: Functional<{ xi: number; tau: number; gamma: number }> = {
  name: 'landau-brazovskii',
  title: 'Landau–Brazovskii',
  variable: 'u',
  formula: 'ξ²/2 ((1 + Δ)u)² + τu²/2 − γu³/6 + u⁴/24',
  typed: 'xi^2/2*(u + lap(u))^2 + tau*u^2/2 - gamma*u^3/6 + u^4/24',
  parameters: {
    xi: { meaning: 'ξ, the bare correlation length', range: 'positive' },
    tau: { meaning: 'τ, the reduced temperature', range: 'any' },
    gamma: { meaning: 'γ, the cubic coefficient', range: 'any' },
  },
  phaseNames: ['low u', 'high u'],
  mass: () => ({ above: Number.NEGATIVE_INFINITY, below: Number.POSITIVE_INFINITY, usual: 0 }),
  symbol: ({ xi }) => [1, -2, 1].map((factor, power) => ({ power, coefficient: factor * xi ** 2 })),
  well({ tau, gamma, mass }) {
    // With v = u − γ, the well is v⁴/24 − depth·v²/2 and a straight line.
    const depth = gamma ** 2 / 2 - tau;
    const scale = Math.max(Math.abs(depth), (mass - gamma) ** 2 / 6, 1e-6);
    const height = (tau * gamma ** 2) / 2 - gamma ** 4 / 8 - 1.5 * depth ** 2;
    const slope = tau * gamma - gamma ** 3 / 3;
    return {
      centre: gamma,
      half: Math.sqrt(6 * scale),
      unit: 6 * scale ** 2,
      height,
      slope,
      well: quartic(depth / scale),
      isEven: true,
    };
  },
  scales: ({ xi }, { half }) => ({ width: crystalWidth(1, half / xi), wave: 1 }),
  otherVariable: { scale: Math.sqrt(6), meaning: 'the ψ of a phase-field crystal, whose energy has ψ⁴/4' },
  // The double gyroid's cube.
  example: { dim: 3, xi: 1, tau: -0.4, gamma: 0.5, lengths: Array(3).fill(2 * Math.PI * Math.sqrt(6)), runs: 64 },
};
