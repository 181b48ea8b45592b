import type { Functional } from '../definition.ts';
import { MAX_STIFFNESS, mixingWell } from '../mixing-well.ts';
import { interfaceWidth } from '../scale-rules.ts';

/** As a share of the energy density, which hides a smaller one in its rounding. */
const LEAST_BARRIER = 1e-12;

/** A blend of two polymers, or with a chain of 1, a solution. c is the volume fraction of the first. */
export const floryHuggins: Functional<{ kappa: number; chi: number; chains: number[] }> = {
  name: 'flory-huggins',
  title: 'Flory–Huggins',
  variable: 'c',
  formula: 'κ/2 |∇c|² + c ln c/N₁ + (1 − c) ln(1 − c)/N₂ + χc(1 − c)',
  typed: 'kappa/2*grad2(c) + c*log(c)/chains1 + (1 - c)*log(1 - c)/chains2 + chi*c*(1 - c)',
  parameters: {
    kappa: { meaning: 'κ, the gradient coefficient', range: 'positive' },
    chi: { meaning: 'χ, the interaction parameter', range: 'any' },
    chains: { meaning: 'N₁ and N₂, the chain lengths', range: 'positive', pair: 'N1,N2', default: [1, 1] },
  },
  phaseNames: ['c-poor', 'c-rich'],
  mass: () => ({ above: 0, below: 1, usual: 0.5 }),
  symbol: ({ kappa }) => [{ power: 1, coefficient: kappa }],
  well: ({ chi, chains, mass }) => mixingWell(1 / chains[0], 1 / chains[1], chi, mass),
  scales: ({ kappa }, { half, unit, well }) => ({
    width: interfaceWidth(half * Math.sqrt(kappa / unit), well.stiffness),
  }),
  refusal({ chi, chains }, { well, unit, height }) {
    const given = `chi ${chi} with chains ${chains}`;
    if (well.stiffness > MAX_STIFFNESS)
      return `${given} makes one phase too nearly pure for a grid to follow the logarithm. Lower chi, or shorten the chains. For sharply separated phases, use double-well.`;
    return unit > LEAST_BARRIER * Math.abs(height)
      ? undefined
      : `${given} is so near the critical point that double precision cannot tell its states' energies apart. Raise chi.`;
  },
  example: { dim: 2, kappa: 4e-4, chi: 2.5, mass: 0.35, runs: 64 },
};
