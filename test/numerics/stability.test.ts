import { describe, expect, it } from 'vitest';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { uniformField } from '../../services/energy/uniform.ts';
import { readProblemKeys } from '../../services/input/problem-keys.ts';
import { descend } from '../../services/landscape/descent/descend.ts';
import { certify } from '../../services/landscape/stability/certify.ts';
import { hessianSpectrum, uniformEigenvalues } from '../../services/landscape/stability/spectrum.ts';
import { Random } from '../../services/model/random.ts';
import { REFERENCE } from '../support/reference.ts';
import {
  ball,
  certified,
  fieldOf,
  perforated,
  problemOf,
  relativeError,
  relax,
  schwarzP,
  wave,
} from '../support/shapes.ts';

const { line, plane, zoo } = REFERENCE;
const LINE = problemOf(1, 0.04, 0.6);
const PLANE = problemOf(2, 0.01, 0.02);
const ZOO = problemOf(3, 0.02, 0.4);
const flat = () => 0;

describe('the reference states', () => {
  it.each([
    ['1D layer', LINE, wave, line.layer, 'lamellar', 'minimizer', 0, 0.6352],
    ['1D uniform', LINE, flat, line.uniform, 'uniform', 'minimizer', 0, 0.1432],
    ['stripe', PLANE, (_, y) => wave(y + 0.123), plane.stripe, 'lamellar', 'minimizer', 0, 0.003948],
    ['droplet of -1', PLANE, ball, plane.lowDroplet, 'droplet', 'minimizer', 0, 0.001938],
    ['droplet of +1', PLANE, (x, y) => -ball(x, y), plane.highDroplet, 'droplet', 'minimizer', 0, 0.001861],
    ['diagonal stripe', PLANE, (x, y) => wave(x - y), plane.diagonal, 'lamellar', 'minimizer', 0, 0.001974],
    ['double stripe', PLANE, (x) => wave(2 * x) + 0.4 * wave(x + 0.1), plane.doubleStripe, 'lamellar', 'marginal', 0],
    // Its index is the number of non-zero integer k with (2π ε |k|)² < 1 − 3m².
    ['2D uniform', PLANE, flat, plane.uniform, 'uniform', 'saddle', 792],
    [
      'Schwarz P at mass 0.02',
      problemOf(3, 0.02, 0.02),
      schwarzP,
      REFERENCE.schwarzP.coarse,
      'bicontinuous',
      'minimizer',
      0,
      0.00328,
    ],
    ['tube', ZOO, (x, _, z) => ball(x, z), zoo.tubular, 'tubular', 'minimizer', 0, 0.0115],
    ['perforated layer', ZOO, perforated, zoo.perforated, 'perforated', 'minimizer', 0, 0.005],
    ['slab', ZOO, (_, y) => wave(y + 0.004), zoo.lamellar, 'lamellar', 'minimizer', 0],
    ['Schwarz P at mass 0.4', ZOO, schwarzP, zoo.bicontinuous, 'bicontinuous', 'saddle', 2, -0.00648],
    ['3D droplet', ZOO, ball, zoo.droplet, 'droplet', 'minimizer', 0, 0.00955],
  ])('%s', async (_, problem, height, energy, morphology, stability, morseIndex, lowest) => {
    const { summary, certificate } = await certified(problem, height);
    expect(relativeError(summary.energy, energy)).toBeLessThan(problem.domain.dim < 3 ? 1e-7 : 2e-5);
    expect(summary.topology.morphology).toBe(morphology);
    expect(certificate).toMatchObject({ stability, morseIndex, morseIndexIsLowerBound: false });
    if (lowest) expect(relativeError(certificate.eigenvalues[0], lowest)).toBeLessThan(0.02);
  });
});

it('refines the grid when sticking to it could decide the verdict', async () => {
  const { summary, certificate } = await certified(problemOf(2, 0.01, 0.02), (x) => wave(2 * x + 0.01), [128, 128]);
  expect(summary.grid[0]).toBeGreaterThan(128);
  expect(certificate).toMatchObject({ stability: 'marginal', softModes: 2 });
});

it('finds the instability of a long tube, which its cross-section does not have', async () => {
  const tube = (length) => certified(problemOf(3, 0.04, 0.5, [1, 1, length]), (x, y) => ball(x, y));
  expect((await tube(1)).certificate.stability).toBe('minimizer');
  expect((await tube(2.5)).certificate).toMatchObject({ stability: 'saddle', morseIndex: 2 });
});

it('certifies no field that a polish has left unsteady along an axis that was flat', async () => {
  const { problem } = readProblemKeys({ functional: 'ohta-kawasaki', dim: 2, epsilon: 0.02, mass: 0.2, sigma: 100 });
  const { landing } = await certify(
    problem,
    fieldOf([60, 60], (x) => 0.2 + 0.5 * Math.cos(2 * Math.PI * x)),
  );
  expect(landing.summary.residual).toBeLessThan(1e-7);
});

it('gives a large Morse index as a lower bound', async () => {
  const { certificate } = (
    await certify(
      problemOf(1, 0.005, 0),
      fieldOf([512], (x) => wave(16 * x)),
    )
  ).landing;
  expect(certificate).toMatchObject({ stability: 'saddle', morseIndex: 12, morseIndexIsLowerBound: true });
});

it("computes the uniform state's known spectrum", () => {
  const problem = problemOf(2, 0.05, 0.6, [1, 0.7]);
  const { values } = hessianSpectrum(
    new GridEnergy(problem, uniformField(problem, [32, 24])),
    4,
    new Random(1, 'test'),
  );
  expect(values).toEqual(
    [...uniformEigenvalues(problem, [32, 24]).subarray(0, 4)].map((each) => expect.closeTo(each, 3)),
  );
});

it('descends from the Schwarz P saddle to a lower minimizer', async () => {
  const saddle = await relax(ZOO, schwarzP);
  const below = await descend(ZOO, saddle.field, { seed: 1, descents: 0, tolerance: 1e-5, maxSteps: 2000 });
  expect(below.energy).toBeLessThan(0.99 * saddle.energy);
  expect((await certify(ZOO, below.field)).landing.certificate.stability).toBe('minimizer');
});
