import { expect, it } from 'vitest';
import { withCatalog } from './support.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', dim: 3, epsilon: 0.25, sigma: 1, mass: 0.42, cell: 'free' };
const LANDAU = { functional: 'landau-brazovskii', dim: 3, xi: 1, tau: 0.01, gamma: 2, mass: 0 };

it('lists fcc, hcp, A15 and σ for a copolymer with a free cell, each named and once', () =>
  withCatalog(1, async ({ explore }) => {
    const { states } = await explore({ ...COPOLYMER, runs: 32, seed: 1 });
    console.log(states.map(({ name, energy, stability }) => `${energy.toFixed(9)} ${stability} ${name}`).join('\n'));
    const [fcc, hcp, a15] = ['fcc', 'hcp', 'A15', 'σ'].map((name) => {
      const named = states.filter(({ phase }) => phase === name);
      expect(named.map((state) => state.name)).toEqual([name]);
      return named[0].energyDensity;
    });
    expect(fcc).toBeCloseTo(0.1583026, 7);
    expect(a15).toBeCloseTo(0.15837183, 7);
    expect(hcp).toBeLessThan(fcc);
  }));

it('reaches the Landau–Brazovskii σ phase in its box by a guess', () =>
  withCatalog(1, async ({ explore }) => {
    const { states, runs } = await explore({ ...LANDAU, lengths: [27.7884, 27.7884, 14.1514], runs: 32, seed: 1 });
    const named = states.filter(({ phase }) => phase === 'σ');
    console.log(named.map(({ energyDensity, stability }) => `σ: ${energyDensity}, ${stability}`).join('\n'));
    expect(named).toHaveLength(1);
    expect(Math.abs(named[0].energyDensity + 0.93081648457)).toBeLessThan(1e-6);
    expect(runs.find(({ id }) => id === named[0].foundBy).origin).toBe('guess');
    expect(states[0].energyDensity).toBeLessThan(named[0].energyDensity);
  }));
