import { describe, expect, it } from 'vitest';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { setMean } from '../../services/field/statistics.ts';
import { energyFromReduced } from '../../services/functional/reduced.ts';
import { volumeOf } from '../../services/functional/volume.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { solveBoundaries } from '../../services/landscape/crystal/boundary.ts';
import { extruded } from '../../services/landscape/crystal/boxes.ts';
import { strainsOf } from '../../services/landscape/crystal/cell-energy.ts';
import { cellEnergy } from '../../services/landscape/crystal/cells.ts';
import { crystallize } from '../../services/landscape/crystal/crystallize.ts';
import { certifyCrystal, descendCrystal } from '../../services/landscape/crystal/judge.ts';
import { identity, shortestBasis } from '../../services/landscape/crystal/metric.ts';
import { fieldIn, fixedIn } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { dot } from '../../services/native/vectors.ts';
import { gap } from '../support/functionals.ts';
import { fieldOf } from '../support/shapes.ts';
import { grown, LIMITS, startFrom } from './growing.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', dim: 3, epsilon: 0.4, sigma: 1, cell: 'free' };
const LANDAU = { functional: 'landau-brazovskii', dim: 3, xi: 1, tau: -0.4, gamma: 0.5, cell: 'free' };
const problemOf = (keys) => planCampaign(keys).problem;
const wave = (turns) => Math.cos(2 * Math.PI * turns);

describe.each([COPOLYMER, LANDAU])('the energy of $functional with its cell', (keys) => {
  const problem = problemOf(keys);
  const random = new Random(1, 'cell');
  const field = fieldOf([8, 6, 10], () => 0.3 * random.normal(), [5, 6, 7]);
  const energy = cellEnergy(problem, field, strainsOf('shear', 3));
  const samples = field.values.length;
  const gradientAt = (x) => {
    const gradient = new Float64Array(x.length);
    return { value: energy.evaluate(x, gradient), gradient };
  };

  it('is that of the fixed box which the strain leads to', () => {
    const sides = cellEnergy(problem, field, strainsOf('free', 3));
    const x = sides.space.origin.map((each, at) => (at < samples ? each : 1 + at - samples));
    const strained = sides.space.fieldAt(x);
    const { lengths, values } = strained;
    expect(lengths[2]).toBeLessThan(6.5);
    const fixed = new GridEnergy(fixedIn(problem, lengths), strained).evaluate(values, new Float64Array(samples));
    expect(sides.evaluate(x, new Float64Array(x.length)) / fixed).toBeCloseTo(1, 12);
  });

  it('has the gradient and the Hessian that finite differences give', () => {
    const x = energy.space.origin.map((each, at) => (at < samples ? each : 0.5 * random.normal()));
    const direction = x.map((_, at) => (at < samples ? 1 : 10) * random.normal());
    setMean(direction.subarray(0, samples), 0);
    const [before, after] = [-1e-5, 1e-5].map((step) => gradientAt(x.map((each, at) => each + step * direction[at])));
    expect((after.value - before.value) / 2e-5 / dot(gradientAt(x).gradient, direction)).toBeCloseTo(1, 6);
    const image = new Float64Array(x.length);
    energy.hessianAt(x).apply(direction, image);
    expect(
      gap(
        image,
        after.gradient.map((each, at) => (each - before.gradient[at]) / 2e-5),
      ),
    ).toBeLessThan(1e-7);
  });
});

describe('a relaxed cell', () => {
  it.each([
    ['lamellar', 0.05, 'scale', 0.2424028745, 3.9821],
    ['double gyroid', 0.1, 'scale', 0.2397416715, 9.8941],
    ['hexagonal', 0.18, 'free', 0.2302921569, 4.6046],
    ['bcc', 0.27, 'free', 0.2136900553, 5.7061],
    ['fcc', 0.27, 'free', 0.2137289497, 7.2371],
  ])(
    'gives %s at mass %d its reference energy and side, from a box 6% off',
    async (phase, mass, cell, density, side) => {
      const problem = problemOf({ ...COPOLYMER, mass, cell });
      const { summary, certificate } = certifyCrystal(problem, await grown(problem, phase, 1.06 * side)).landing;
      expect([summary.crystal.phase, certificate.stability]).toEqual([phase, 'minimizer']);
      expect(Math.abs(summary.energy - density)).toBeLessThan(5e-8);
      expect(Math.abs(summary.crystal.cell.lengths[0] - side)).toBeLessThan(3e-4);
      expect(summary.relaxed.stress).toBeLessThan(1e-7);
      expect(certificate.gradientEnergy + certificate.bulkEnergy).toBeCloseTo(summary.energy, 12);
    },
  );

  it('is a minimum of the energy density over fixed boxes', async () => {
    const problem = problemOf({ ...LANDAU, dim: 2 });
    const { shape, lengths, values } = await grown(problem, 'hexagonal', 7);
    const densityIn = (factors) => {
      const boxed = fixedIn(
        problem,
        lengths.map((length, axis) => length * factors[axis]),
      );
      return new GridEnergy(boxed, fieldIn(boxed, shape, values)).report().energy / volumeOf(boxed);
    };
    for (const factors of [
      [1.001, 1],
      [0.999, 1],
      [1, 1.001],
      [1, 0.999],
    ])
      expect(densityIn(factors)).toBeGreaterThan(densityIn([1, 1]));
  });

  it('frees a crystal that lies askew in its box, and under `scale` leaves it strained', async () => {
    const askew = (x, y) => wave(3 * x + y) + wave(x - 2 * y) + wave(2 * x + 3 * y);
    const landings = [];
    for (const cell of ['free', 'scale']) {
      const problem = problemOf({ ...COPOLYMER, dim: 2, mass: 0.18, cell });
      const { field } = await crystallize(problem, startFrom(problem, askew, [11.5, 12]), 'near', LIMITS);
      landings.push(certifyCrystal(problem, field).landing.summary);
    }
    expect(landings.map(({ crystal }) => crystal.phase)).toEqual(['hexagonal', null]);
    expect(landings[0].energy).toBeCloseTo(0.2302921569, 7);
    expect(landings[1].relaxed.stress).toBeGreaterThan(1e-4);
  });

  it('counts in the verdict: a square lattice has one more way down when it may shear', async () => {
    const indexes = [];
    for (const cell of ['scale', 'free']) {
      const problem = problemOf({ ...COPOLYMER, dim: 2, mass: 0.2, cell });
      const square = await grown(problem, 'square', 4);
      const { certificate, summary } = certifyCrystal(problem, square).landing;
      expect(summary.crystal.phase).toBe('square');
      expect(certificate.judgedIn).toEqual(square.lengths.map((side) => 2 * side));
      indexes.push(certificate.morseIndex);
      const below = await descendCrystal(problem, square, { ...LIMITS, seed: 1, descents: 1 });
      expect(energyFromReduced(problem, below.energy)).toBeLessThan(summary.energy - 1e-5);
    }
    expect(indexes[1]).toBe(indexes[0] + 1);
  });

  it('judges the uniform state by its least stable wave', async () => {
    const problem = problemOf({ ...COPOLYMER, mass: 0.25 });
    const { field } = await crystallize(
      problem,
      fieldOf([8, 8, 8], () => 0.25, [3, 3, 3]),
      'rough',
      LIMITS,
    );
    const { certificate, summary } = certifyCrystal(problem, extruded(problem, field)).landing;
    expect(summary.crystal).toMatchObject({ phase: 'uniform', cell: { lengths: [], angles: [] } });
    expect(certificate.eigenvalues[0]).toBeCloseTo(2 * 0.4 + 3 * 0.25 ** 2 - 1, 8);
  });
});

describe('a boundary', () => {
  async function crossings(keys, between, ...phases) {
    const contenders = [];
    for (const [name, mass, side, amplitude] of phases) {
      const problem = problemOf({ ...COPOLYMER, ...keys, mass });
      contenders.push({ name, problem, field: await grown(problem, name, side, amplitude) });
    }
    return solveBoundaries({ parameter: 'mass', between, contenders });
  }

  it('opens a window for a third crystal that is lowest at neither end', async () => {
    const found = await crossings(
      {},
      [0.05, 0.18],
      ['lamellar', 0.05, 4],
      ['hexagonal', 0.18, 4.6],
      ['double gyroid', 0.18, 9.9],
    );
    expect(found.map(({ from, to }) => [from, to])).toEqual([
      ['lamellar', 'double gyroid'],
      ['double gyroid', 'hexagonal'],
    ]);
    for (const { at, from, to, energyDensity } of found) {
      const problem = problemOf({ ...COPOLYMER, mass: at });
      for (const phase of [from, to]) {
        const field = await grown(problem, phase, { lamellar: 4, hexagonal: 4.6 }[phase] ?? 9.9);
        expect(certifyCrystal(problem, field).landing.summary.energy).toBeCloseTo(energyDensity, 7);
      }
    }
  });

  it.each([
    ['lamellar', 'hexagonal', 0.222, [0.15, 0.3]],
    ['hexagonal', 'bcc', 0.539, [0.45, 0.6]],
    ['bcc', 'uniform', 0.661, [0.6, 0.8]],
  ])('from %s to %s approaches the one-mode %d near the critical point', async (from, to, limit, shares) => {
    const errors = [];
    for (const epsilon of [0.48, 0.4995]) {
      const unit = Math.sqrt(1 - 2 * epsilon);
      const between = shares.map((share) => share * unit);
      const wavelength = 2 * Math.PI * Math.sqrt(epsilon);
      const sides = { lamellar: 1, hexagonal: 2 / Math.sqrt(3), bcc: Math.SQRT2 };
      const phases = [from, to].map((name, end) => [name, between[end], sides[name] * wavelength, 0.6 * unit]);
      const [{ at }] = await crossings({ epsilon }, between, ...phases);
      errors.push(Math.abs(at / unit - limit));
    }
    expect(errors[1]).toBeLessThan(0.001);
    expect(errors[1]).toBeLessThan(errors[0]);
  });

  it('is found where a pattern fades without a jump', async () => {
    const [{ at }] = await crossings({ dim: 1 }, [0.2, 0.3], ['lamellar', 0.2, 4], ['uniform', 0.3, 4]);
    expect(at).toBeCloseTo(Math.sqrt(0.2 / 3), 4);
  });
});

it('refuses a cell that a shear has collapsed, and does not shorten its vectors for ever', () => {
  const collapsed = [
    [1, 1.1],
    [1.1, 1],
  ];
  expect(() => shortestBasis(identity(2), collapsed)).toThrow('collapsed');
});
