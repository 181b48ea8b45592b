import { describe, expect, it } from 'vitest';
import { meanOf } from '../../services/field/statistics.ts';
import { reduce } from '../../services/functional/reduced.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { fittingWaves, singles, triples } from '../../services/landscape/guesses/box-waves.ts';
import { nuclei } from '../../services/landscape/guesses/nuclei.ts';
import { guessesFor } from '../../services/landscape/guesses/plan.ts';
import { bestWave, LAYERS } from '../../services/landscape/guesses/spacing.ts';
import { periodsOf } from '../../services/model/problem.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { CASES } from '../support/functionals.ts';

const BLEND = { functional: 'flory-huggins', kappa: 1, chi: 2.5, lengths: [64, 64] };
const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, mass: 0.3 };
const MELTING = { functional: 'landau-brazovskii', xi: 1, tau: 0.1, gamma: 1.1 };

function planned(keys) {
  const { problem, settings } = planCampaign(keys);
  return guessesFor(problem, settings).map(({ kind, shape }) => shape ?? kind);
}

async function outcomeOf({ problem, settings }, guess) {
  const task = { kind: 'guess', guess: { rank: 0, ...guess } };
  return (await executeJob({ key: { campaignId: 'c', runIndex: 0 }, problem, settings, seed: 1, task })).outcome;
}

const landed = async (keys, guess) => (await outcomeOf(planCampaign(keys), guess)).landing;
const energyOf = async (keys, guess) => (await landed(keys, guess)).summary.energy;

describe('the guesses that a problem gets', () => {
  it.each([
    ['a slab first near the middle', { dim: 2, epsilon: 0.02, mass: 0.1 }, ['slab', 'ball']],
    ['a ball first further out', { dim: 2, epsilon: 0.02, mass: -0.5 }, ['ball', 'slab']],
    ['a tube first between the two', { dim: 3, epsilon: 0.02, mass: 0.5 }, ['tube', 'ball', 'slab']],
    ['no ball where none fits', { lengths: [4, 1], epsilon: 0.02, mass: 0 }, ['slab']],
    ['layers alone in 1D', { ...COPOLYMER, lengths: [30] }, ['layers', 'layers']],
    ['spots first off the middle', { ...COPOLYMER, lengths: [30, 20] }, ['lattice', 'layers', 'lattice']],
    ['layers first in the middle', { ...COPOLYMER, mass: 0, lengths: [30, 20] }, ['layers', 'lattice', 'layers']],
    ['nuclei without the nonlocal term', { ...COPOLYMER, sigma: 0, lengths: [9, 9] }, ['slab', 'ball']],
    ['a patch near melting', { ...MELTING, lengths: [60, 45] }, ['lattice', 'patch', 'layers', 'lattice']],
    ['none outside the binodals', { ...BLEND, mass: 0.1 }, []],
    ['none where a droplet would evaporate', { ...BLEND, mass: 0.15 }, []],
    ['none in a disordered melt', { ...COPOLYMER, sigma: 3, lengths: [30, 20] }, []],
    ['none without a grid', { dim: 6, epsilon: 0.05, mass: 0.3 }, []],
  ])('are %s', (_, keys, expected) => expect(planned(keys)).toEqual(expected));

  it.each(CASES)('all come to rest at the mass, for $title', async ({ problem, keys, isMixed }) => {
    const plan = planCampaign({ ...keys, ...problem.domain });
    const guesses = guessesFor(plan.problem, plan.settings);
    expect(guesses.length > 0).toBe(!isMixed);
    for (const guess of guesses) {
      const { landing, reason } = await outcomeOf(plan, guess);
      expect(reason).toBeUndefined();
      expect(meanOf(landing.field.values)).toBeCloseTo(keys.mass, 10);
    }
  });
});

describe('the waves that fit a box', () => {
  const countsOf = (problem, waves) =>
    waves.map((wave) => wave.map((each, axis) => Math.round((each * periodsOf(problem)[axis]) / (2 * Math.PI)) + 0));
  const strainOf = (waves) => waves.reduce((sum, wave) => sum + Math.log(Math.hypot(...wave) / 1.8) ** 2, 0);

  it('are the least strained of all that sum to zero', () => {
    const { problem } = planCampaign({ ...COPOLYMER, lengths: [23, 17] });
    const counts = Array.from({ length: 21 }, (_, at) => at - 10);
    const all = counts.flatMap((x) => counts.map((y) => [(2 * Math.PI * x) / 23, (2 * Math.PI * y) / 17]));
    const strains = all.flatMap((a) => all.map((b) => strainOf([a, b, [a[0] + b[0], a[1] + b[1]]])));
    const least = [...new Set(strains.filter((each) => each < 0.1).map((each) => each.toFixed(10)))].sort().slice(0, 8);
    expect(fittingWaves(problem, triples, 1.8, 8).map((waves) => strainOf(waves).toFixed(10))).toEqual(least);
  });

  it('are their own mirror image between walls', () => {
    const { problem } = planCampaign({ ...COPOLYMER, lengths: [23, 17], boundary: ['no-flux', 'periodic'] });
    const sets = fittingWaves(problem, triples, 1.8, 8).map((waves) => countsOf(problem, waves));
    expect(sets).toHaveLength(8);
    for (const set of sets) {
      const [one, other] = set.filter(([x, y]) => x !== 0 && y !== 0);
      expect(other).toEqual([one[0], -one[1]]);
    }
  });

  it('tilt only along periodic axes', () => {
    const tilted = (boundary) => {
      const { problem } = planCampaign({ ...COPOLYMER, lengths: [23, 17], boundary });
      return fittingWaves(problem, singles, 1.8, 6).filter(([wave]) => !wave.includes(0)).length;
    };
    expect(tilted('periodic')).toBeGreaterThan(0);
    expect(tilted(['periodic', 'no-flux'])).toBe(0);
  });

  it('are sought about the spacing that sharp layers are known to have', async () => {
    const [epsilon, sigma] = [0.02, 0.05];
    const { problem } = planCampaign({ functional: 'ohta-kawasaki', epsilon, sigma, lengths: [10] });
    const exact = 2 * Math.PI * Math.cbrt(sigma / (64 * Math.SQRT2 * epsilon));
    expect((await bestWave(problem, LAYERS)) / exact).toBeCloseTo(1, 1);
  });
});

describe('a guess', () => {
  it('draws a nucleus of either phase at the mass, in a corner, on a wall and in the bulk', () => {
    for (const mass of [-0.6, 0.6]) {
      const { problem } = planCampaign({ dim: 2, epsilon: 0.03, mass, boundary: 'no-flux' });
      const fields = nuclei.sketches(problem, { shape: 'ball' }).map(({ draw }) => draw([40, 40]));
      for (const values of fields) expect(meanOf(values)).toBeCloseTo(reduce(problem).mass, 2);
      // The corner, the middle of a wall and the centre, in order of area.
      for (const [order, at] of [0, 20, 820].entries()) expect(fields[order][at]).toBeCloseTo(-Math.sign(mass), 3);
    }
  });

  // The energies are from an independent code.
  it('finds the droplet that barely beats a metastable blend', async () => {
    expect(await energyOf({ ...BLEND, mass: 0.178 }, { kind: 'nucleus', shape: 'ball' })).toBeCloseTo(-420.1048968, 6);
  });

  it('finds the best lattice between walls, and by its rank the next', async () => {
    const keys = { ...COPOLYMER, lengths: [30, 30], boundary: 'no-flux' };
    const best = await energyOf(keys, { kind: 'lattice' });
    expect(best).toBeCloseTo(175.17721, 5);
    expect(await energyOf(keys, { kind: 'lattice', rank: 1 })).toBeGreaterThan(best + 1e-4);
  });

  it('lays cylinders along the axis whose section they fit best', async () => {
    const sides = [7, 6.1, 5];
    const flat = [0, 1, 2].map((axis) => ({ ...COPOLYMER, lengths: sides.toSpliced(axis, 1) }));
    const totals = [];
    for (const [axis, keys] of flat.entries()) totals.push(sides[axis] * (await energyOf(keys, { kind: 'lattice' })));
    const solid = await energyOf({ ...COPOLYMER, lengths: sides }, { kind: 'lattice' });
    expect(solid / Math.min(...totals)).toBeLessThan(1 + 1e-4);
  });

  it('finds a crystal beside its liquid, far below either alone', async () => {
    const keys = { ...MELTING, lengths: [60, 45], boundary: 'no-flux' };
    const [patch, lattice] = [await energyOf(keys, { kind: 'patch' }), await energyOf(keys, { kind: 'lattice' })];
    expect(lattice).toBeLessThan(0);
    expect(patch).toBeLessThan(1.5 * lattice);
  });

  it('fails with a reason if nothing of its kind fits', async () => {
    const outcome = await outcomeOf(planCampaign({ lengths: [4, 1], epsilon: 0.05 }), {
      kind: 'nucleus',
      shape: 'ball',
    });
    expect(outcome).toEqual({ kind: 'failed', reason: expect.stringContaining('no room for its guess, one ball') });
  });
});
