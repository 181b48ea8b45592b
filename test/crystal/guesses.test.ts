import { describe, expect, it } from 'vitest';
import { energyFromReduced } from '../../services/functional/reduced.ts';
import { volumeOf } from '../../services/functional/volume.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { crystalIn, relaxedCrystalIn } from '../../services/landscape/crystal/describe.ts';
import { OF_STATES } from '../../services/landscape/crystal/operations.ts';
import { crystals } from '../../services/landscape/guesses/crystals/family.ts';
import { fitsOf } from '../../services/landscape/guesses/crystals/fit.ts';
import { growCrystal } from '../../services/landscape/guesses/crystals/own-cell.ts';
import { PROTOTYPES, prototypeNamed } from '../../services/landscape/guesses/crystals/prototypes.ts';
import { symmetriesOf } from '../../services/landscape/guesses/crystals/symmetries.ts';
import { relaxGuess } from '../../services/landscape/guesses/in-box.ts';
import { PHASE_NAMES } from '../../services/model/describe-crystal.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { fieldOf } from '../support/shapes.ts';
import { LIMITS } from './growing.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', dim: 3, epsilon: 0.4, sigma: 1, mass: 0.27 };
const PACKINGS = ['bcc', 'fcc', 'hcp', 'σ', 'A15', 'C14', 'C15', 'Z', 'simple cubic'];
/** Of that copolymer, from random starts. */
const BCC = { density: 0.2136900553, side: 5.70614 };
const FCC = { density: 0.2137289497, side: 7.23712 };
/** A fixed 3D box's grid is coarser than a relaxed cell's. Rival packings differ by ten times this. */
const ON_DEFAULT_GRID = 1e-6;
const ROOT_2 = Math.SQRT2;

const guessOf = (shape) => ({ kind: 'crystal', shape, rank: 0 });
const proposed = (keys) =>
  crystals
    .propose(planCampaign({ ...COPOLYMER, ...keys }).problem)
    .sort((a, b) => b.promise - a.promise)
    .map(({ guess }) => guess.shape);

async function inBox(shape, keys) {
  const plan = planCampaign({ ...COPOLYMER, ...keys });
  const { field, energy } = await relaxGuess({ ...plan, seed: 1 }, guessOf(shape));
  const density = energyFromReduced(plan.problem, energy) / volumeOf(plan.problem);
  return { density, crystal: crystalIn(field, OF_STATES) };
}

describe('the crystals that are guessed', () => {
  it('follow the mean from layers to spheres, and end where no pattern can be lowest', () => {
    const firsts = [0, 0.18, -0.18, 0.28, 0.5].map((mass) => proposed({ mass, cell: 'free' })[0]);
    expect(firsts).toEqual(['lamellar', 'hexagonal', 'hexagonal', 'bcc', undefined]);
    expect(proposed({ mass: 0.1, cell: 'free' }).filter((name) => PACKINGS.includes(name))).toEqual([]);
    expect(proposed({ mass: 0.1, cell: 'free' })).toContain('double gyroid');
    expect(proposed({ cell: 'free' }).slice(0, 10)).toEqual(expect.arrayContaining(PACKINGS));
    expect(proposed({ dim: 2, cell: 'free' })).toEqual(['hexagonal', 'square', 'lamellar']);
    expect(proposed({ dim: 1, cell: 'scale' })).toEqual(['lamellar']);
  });

  it('need a length of their own, and in a fixed box three dimensions and room', () => {
    expect(proposed({ sigma: 0, lengths: [9, 9, 9] })).toEqual([]);
    expect(proposed({ dim: 2, lengths: [20, 20] })).toEqual([]);
    expect(proposed({ lengths: [2, 20, 20] })).toEqual([]);
    expect(proposed({ lengths: [6, 6, 6] })).not.toContain('σ');
    expect(proposed({ lengths: [17.6, 9.3, 17.6] })).toContain('σ');
  });

  it('all have names that a phase diagram follows', () => {
    expect(PHASE_NAMES).toEqual(expect.arrayContaining(PROTOTYPES.map(({ name }) => name)));
  });
});

describe('a guess with a relaxed cell', () => {
  it.each([
    ['lamellar', 0.1, undefined],
    ['hexagonal', 0.1, 17],
    ['square', 0.1, 11],
    ['double gyroid', 0.1, 230],
    ['single gyroid', 0.1, 214],
    ['double diamond', 0.1, 224],
    ['Fddd', 0.1, 70],
    ...[229, 225, 194, 136, 223, 194, 227, 191, 221].map((group, at) => [PACKINGS[at], -0.27, group]),
  ])('of %s comes to rest as that crystal, and is named so', async (name, mass, group) => {
    const { problem } = planCampaign({ ...COPOLYMER, mass, cell: 'free' });
    const { field, outcome } = await growCrystal(problem, guessOf(name), LIMITS);
    const { phase, spaceGroup, planeGroup } = relaxedCrystalIn(field);
    expect([outcome, phase, (spaceGroup ?? planeGroup)?.number]).toEqual(['converged', name, group]);
  });

  it('finds its own proportions, though the cell may only scale', async () => {
    const { problem, settings } = planCampaign({ ...COPOLYMER, cell: 'scale' });
    const task = { kind: 'guess', guess: guessOf('hcp') };
    const { outcome } = await executeJob({ key: {}, problem, settings, seed: 1, task });
    expect(outcome.landing.summary.energy).toBeCloseTo(0.213718459, 8);
    expect(outcome.landing.summary.relaxed.stress).toBeLessThan(1e-7);
  });

  it('survives a deep well, whose first stress would crush its cell', async () => {
    const { problem } = planCampaign({
      functional: 'landau-brazovskii',
      dim: 2,
      xi: 1,
      tau: 0.01,
      gamma: 2,
      cell: 'free',
    });
    const { field } = await growCrystal(problem, guessOf('hexagonal'), LIMITS);
    expect(relaxedCrystalIn(field).phase).toBe('hexagonal');
  });
});

describe('a guess in a fixed box', () => {
  it.each([
    ['fcc', FCC, [1 / ROOT_2, 1, 1 / ROOT_2], 'periodic'],
    ['bcc', BCC, [ROOT_2, 1, ROOT_2], 'periodic'],
    ['bcc', BCC, [Math.sqrt(6), Math.sqrt(3) / 2, ROOT_2], 'periodic'],
    ['bcc', BCC, [1 / 2, 1, 3 / 2], 'no-flux'],
    ['fcc', FCC, [1, 3 / (2 * ROOT_2), 1 / ROOT_2], ['periodic', 'no-flux', 'periodic']],
  ])('finds and names %s in a box that is not its usual cell', async (name, known, shares, boundary) => {
    const { density, crystal } = await inBox(name, { lengths: shares.map((each) => each * known.side), boundary });
    expect(Math.abs(density - known.density)).toBeLessThan(ON_DEFAULT_GRID);
    expect(crystal.phase).toBe(name);
    expect(crystal.cell.lengths).toEqual(Array(3).fill(expect.closeTo(known.side, 6)));
  });

  it('puts walls on mirror planes, wherever in its cell they lie', async () => {
    const lengths = [5.13319, 8.89095, 4.15584];
    expect(proposed({ lengths, boundary: 'no-flux' })).not.toContain('hcp');
    const { crystal, density } = await inBox('hcp', { lengths, boundary: ['no-flux', 'periodic', 'no-flux'] });
    expect(Math.abs(density - 0.213718459)).toBeLessThan(ON_DEFAULT_GRID);
    expect(crystal.phase).toBe('hcp');
  });

  it('has no mirror planes for a gyroid, and only three for σ', () => {
    const counts = ['double gyroid', 'σ', 'bcc'].map((name) => symmetriesOf(prototypeNamed(name)).mirrors.length);
    expect(counts).toEqual([0, 3, 9]);
  });

  it('tilts a crystal to fit a large box', () => {
    const { problem } = planCampaign({ ...COPOLYMER, lengths: [40, 47, 53] });
    const [{ edges, strain }] = fitsOf(problem, prototypeNamed('fcc'), [7, 7, 7], { mostStrain: 0.1, doubt: 0 });
    expect(strain).toBeLessThan(0.012);
    for (const [axis, edge] of edges.entries()) {
      expect(Math.abs((7 * Math.hypot(...edge)) / problem.domain.lengths[axis] - 1)).toBeLessThan(0.03);
      expect(Math.abs(edge[0] + edge[1] + edge[2]) % 1).toBe(0);
    }
  });

  it('is called strained where the box does not quite fit it', async () => {
    const { crystal } = await inBox('bcc', { lengths: [5.6, 5.8, 12] });
    expect(crystal).toMatchObject({ phase: null, strainedPhase: 'bcc', spaceGroup: { symbol: 'Immm' } });
  });
});

describe('a packing of spheres', () => {
  const blobs = (name, lengths) => {
    const { heightAt } = prototypeNamed(name);
    const valueAt = (...point) => Math.exp(-8 * heightAt(point) ** 2);
    return crystalIn(fieldOf([32, 32, 32], valueAt, lengths), OF_STATES);
  };

  it('is no crystal if it is one droplet of an energy with no length of its own', async () => {
    const { problem, settings } = planCampaign({ dim: 3, epsilon: 0.06, mass: -0.55 });
    const field = fieldOf([24, 24, 24], (...point) =>
      Math.tanh((0.37 - Math.hypot(...point.map((each) => each - 0.5))) / 0.085),
    );
    expect(crystalIn(field, OF_STATES).phase).toBe('simple cubic');
    const task = { kind: 'relax', field, staysIfStationary: true };
    const { input } = await executeJob({ key: {}, problem, settings, seed: 1, task });
    expect(input.crystal).toBeUndefined();
  });

  it('has no name, strained or not, far from its proportions', () => {
    for (const crystal of [blobs('σ', [1, 1, 0.8]), blobs('bcc', [1, 1, 2])])
      expect([crystal.phase, crystal.strainedPhase]).toEqual([null, undefined]);
  });
});
