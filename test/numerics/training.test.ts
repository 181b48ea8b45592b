import { describe, expect, it } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { Random } from '../../services/model/random.ts';
import { featureSchema } from '../../services/model/settings.ts';
import { frequenciesFor } from '../../services/ritz/features.ts';
import { createSampler } from '../../services/ritz/sampling.ts';
import { Sobol } from '../../services/ritz/sobol.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { REFERENCE } from '../support/reference.ts';
import { problemOf, relativeError } from '../support/shapes.ts';

function run(input, seed = 1) {
  const { problem, settings } = planCampaign(input);
  return executeJob({ key: {}, problem, settings, seed, task: { kind: 'start' } });
}

describe('sampling', () => {
  it('puts one Sobol point of every batch in each slice of each axis, and in each square', () => {
    const sobol = new Sobol(8, new Random(5, 'test'));
    const points = new Float64Array(8 * 256);
    const firsts = new Set();
    for (let batch = 0; batch < 3; batch++) {
      sobol.fill(points, 256);
      firsts.add(points[0]);
      const cells = (axis, count) =>
        Array.from(points.subarray(256 * axis, 256 * axis + 256), (x) => Math.floor(count * x));
      for (let axis = 0; axis < 8; axis++) expect(new Set(cells(axis, 256)).size).toBe(256);
      expect(new Set(cells(0, 16).map((cell, at) => 16 * cell + cells(1, 16)[at])).size).toBe(256);
    }
    expect(firsts.size).toBe(3);
  });

  it('spaces a uniform grid evenly in a box with unequal sides', () => {
    const { points, interiorCount } = createSampler(
      [2, 1],
      { sampling: 'grid', points: 200 },
      false,
      new Random(1, 'test'),
    )();
    expect(interiorCount).toBe(200);
    expect([new Set(points.subarray(0, 200)).size, new Set(points.subarray(200)).size]).toEqual([20, 10]);
  });
});

it.each([
  [{ kind: 'separable', maxFrequency: 3 }, 9],
  [{ kind: 'cartesian', maxFrequency: 2 }, 62],
  [{ kind: 'random', count: 7, scale: 0.1 }, 7],
  [{ kind: 'hybrid', maxFrequency: 2, count: 5 }, 11],
])('%j has %i whole, non-zero frequencies in 3D', (features, count) => {
  const frequencies = frequenciesFor(featureSchema.parse(features), problemOf(3, 0.1, 0), new Random(1, 'test'));
  expect(frequencies.filter((k) => k.every(Number.isInteger) && k.some(Boolean))).toHaveLength(count);
});

describe('a run', () => {
  const stripe = { preset: 'paper-2d', features: { kind: 'separable', maxFrequency: 1 } };

  it('trains a network close to the stripe, and records how', async () => {
    const { training, outcome } = await run({
      ...stripe,
      training: { outerSteps: 20, innerSteps: 50, lbfgsSteps: 20 },
    });
    expect(relativeError(training.report.energy, REFERENCE.plane.stripe)).toBeLessThan(0.03);
    expect(Math.abs(training.report.massError)).toBeLessThan(0.01);
    expect(relativeError(outcome.landing.summary.energy, REFERENCE.plane.stripe)).toBeLessThan(1e-6);
    const adam = training.history.filter(({ optimizer }) => optimizer === 'adam');
    expect(adam.at(-1).step).toBe(1000);
    expect(adam.at(-1).error).toBeLessThan(adam[0].error / 100);
    expect(training.history.at(-1)).toMatchObject({ optimizer: 'lbfgs', step: 1020 });
  });

  it('holds the mass by its multiplier, where a penalty alone does not', async () => {
    const massError = async (multiplierDelay) => {
      const { training } = await run({
        preset: 'paper-1d',
        features: 'none',
        training: { outerSteps: 16, multiplierDelay },
      });
      return Math.abs(training.report.massError);
    };
    expect(await massError(0)).toBeLessThan(1e-3);
    expect(await massError(100)).toBeGreaterThan(0.03);
  });

  it('keeps the noise of small batches out of the mass', async () => {
    const training = { points: 64, outerSteps: 10, innerSteps: 400, decayShare: 0.7, lbfgsSteps: 0 };
    for (const seed of [1, 2, 3]) {
      const result = await run({ ...stripe, epsilon: 0.02, training }, seed);
      expect(Math.abs(result.training.report.massError)).toBeLessThan(1e-3);
    }
  });

  it('is a pure function of its seed', async () => {
    const [first, again, other] = [await run(stripe, 1), await run(stripe, 1), await run(stripe, 2)];
    expect(
      Buffer.from(again.outcome.landing.field.values).equals(Buffer.from(first.outcome.landing.field.values)),
    ).toBe(true);
    expect(again.training).toEqual(first.training);
    expect(other.training.report).not.toEqual(first.training.report);
  });

  it('reports the jump of literal random features at the seam', async () => {
    const jump = async (integer) =>
      (await run({ preset: 'paper-1d', features: { kind: 'random', integer }, training: { outerSteps: 1 } })).training
        .report.seamJump;
    expect(await jump(true)).toBe(0);
    expect(await jump(false)).toBeGreaterThan(1e-3);
  });

  it('says that it diverged, and what to change', async () => {
    const { outcome } = await run({ ...stripe, network: { blocks: 4, gain: 4 } });
    expect(outcome).toEqual({ kind: 'failed', reason: expect.stringMatching(/diverged.*network\.gain/) });
  });

  it('is unconverged when refinement runs out of steps', async () => {
    const { outcome } = await run({ ...stripe, refine: { maxSteps: 1 } });
    expect(outcome).toMatchObject({ kind: 'unconverged', reason: expect.stringContaining('refine.maxSteps') });
  });

  it('works in 4D, in a box with unequal sides', async () => {
    const { outcome } = await run({
      lengths: [1, 0.9, 0.6, 0.6],
      epsilon: 0.03,
      features: { kind: 'separable', maxFrequency: 1 },
    });
    const { energy, topology } = outcome.landing.summary;
    const section = (1 * 0.9 * 0.6 * 0.6) / outcome.landing.field.lengths[topology.normal.indexOf(1)];
    expect(topology).toMatchObject({ morphology: 'lamellar', area: expect.closeTo(2 * section, 4) });
    expect(relativeError(energy, 2 * ((2 * Math.SQRT2) / 3) * 0.03 * section)).toBeLessThan(1e-4);
  });
});
