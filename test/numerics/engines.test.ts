import * as tf from '@tensorflow/tfjs-core';
import { describe, expect, it } from 'vitest';
import { quartic } from '../../services/functional/well.ts';
import { Random } from '../../services/model/random.ts';
import { featureSchema } from '../../services/model/settings.ts';
import { addon } from '../../services/native/addon.ts';
import { portableAdamStep } from '../../services/optimize/adam.ts';
import { nativeEngine } from '../../services/ritz/engines/native.ts';
import { referenceEngine } from '../../services/ritz/engines/reference.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { lagrangian } from '../../services/ritz/lagrangian.ts';
import { initialNetwork } from '../../services/ritz/network.ts';
import { createSampler } from '../../services/ritz/sampling.ts';
import { gap, WELLS } from '../support/functionals.ts';
import { problemOf } from '../support/shapes.ts';

const EPSILON = 0.07;
const LOSS = {
  gradientCoefficient: EPSILON ** 2,
  well: quartic(),
  mass: 0.3,
  multiplier: 0.2,
  penalty: 3,
  boundaryWeight: 2,
};

function setUp(lengths, features, width, blocks, points) {
  const problem = problemOf(lengths.length, EPSILON, LOSS.mass, lengths);
  const network = initialNetwork(problem, featureSchema.parse(features), { width, blocks, gain: 0.4 }, width);
  const random = new Random(width, 'test');
  // Biases start at zero, which would hide a wrong use of them.
  const weights = network.weights.map((weight) => weight + 0.03 * random.normal());
  const batch = createSampler(
    lengths,
    { sampling: 'sobol', points, boundaryPoints: 5 },
    features.kind === 'none',
    random,
  )();
  return { architecture: network.architecture, weights, batch };
}

async function differentiate(engine, { architecture, weights, batch }, well = LOSS.well) {
  const gradient = new Float64Array(weights.length).fill(Number.NaN);
  const evaluator = engine.evaluator(architecture);
  const terms = await evaluator.lossGradient(weights, batch, { ...LOSS, well }, gradient);
  return { gradient, terms, values: await evaluator.values(weights, batch.points) };
}

const seedsFor = ({ architecture, batch }) =>
  Float64Array.from({ length: batch.points.length / architecture.lengths.length }, (_, at) => Math.sin(1 + at));

async function pullBack(engine, setup) {
  const gradient = setup.weights.map(() => Number.NaN);
  await engine.evaluator(setup.architecture).pullBack(setup.weights, setup.batch.points, seedsFor(setup), gradient);
  return gradient;
}

describe('the reference engine', () => {
  const small = [
    [[1], { kind: 'random', count: 3, integer: false }],
    [[2, 0.7], { kind: 'none' }],
    [[1, 1.5, 0.8], { kind: 'cartesian' }],
    [[1, 1, 2, 1], { kind: 'hybrid', maxFrequency: 1, count: 2, scale: 1 }],
  ];

  it.each(small)('has the gradient of its own loss, in box %j with %j', async (lengths, features) => {
    const setup = setUp(lengths, features, 4, 2, 9);
    const { gradient } = await differentiate(referenceEngine, setup);
    const lossAt = async (at, change) => {
      const weights = setup.weights.with(at, setup.weights[at] + change);
      const { terms } = await differentiate(referenceEngine, { ...setup, weights });
      return lagrangian({ ...terms, means: [terms.mean] }, [LOSS]);
    };
    const differences = [];
    for (const at of gradient.keys()) differences.push(((await lossAt(at, 1e-6)) - (await lossAt(at, -1e-6))) / 2e-6);
    expect(gap(gradient, differences)).toBeLessThan(1e-6);
  });

  it.each(small)('pulls back the gradient of a weighted sum of its values, in box %j with %j', async (...box) => {
    const setup = setUp(...box, 4, 2, 9);
    const { architecture, weights, batch } = setup;
    const seeds = seedsFor(setup);
    const sumAt = async (at, change) => {
      const moved = weights.with(at, weights[at] + change);
      const values = await referenceEngine.evaluator(architecture).values(moved, batch.points);
      return values.reduce((sum, value, point) => sum + seeds[point] * value, 0);
    };
    const differences = [];
    for (const at of weights.keys()) differences.push(((await sumAt(at, 1e-6)) - (await sumAt(at, -1e-6))) / 2e-6);
    expect(gap(await pullBack(referenceEngine, setup), differences)).toBeLessThan(1e-6);
  });

  it.each(small)('has the energy that differences of its values give, in box %j with %j', async (lengths, features) => {
    const { architecture, weights } = setUp(lengths, features, 5, 2, 9);
    const points = Float64Array.from(lengths, (_, axis) => 0.31 + 0.17 * axis);
    const { terms, values } = await differentiate(referenceEngine, {
      architecture,
      weights,
      batch: { points, interiorCount: 1 },
    });
    const moved = async (axis, change) =>
      (
        await referenceEngine
          .evaluator(architecture)
          .values(weights, points.with(axis, points[axis] + change / lengths[axis]))
      )[0];
    let expected = (values[0] ** 2 - 1) ** 2 / 4;
    for (const axis of lengths.keys()) {
      expected += (EPSILON ** 2 / 2) * (((await moved(axis, 1e-6)) - (await moved(axis, -1e-6))) / 2e-6) ** 2;
    }
    expect(terms.energy / expected).toBeCloseTo(1, 7);
  });
});

const engines = [
  ...Object.entries(addon().available).flatMap(([name, kernels]) => [
    nativeEngine(name, kernels),
    { ...nativeEngine(name, kernels, 40_000), name: `${name} with a full stash` },
  ]),
  await openEngine('wasm'),
];

it('has a native build that includes the generic instruction set', () => {
  expect(Object.keys(addon().available)).toContain('generic');
});

describe.each([
  [[1], { kind: 'separable' }, 1, 1, 8],
  [[1], { kind: 'none' }, 7, 1, 63],
  [[1, 1], { kind: 'separable' }, 32, 2, 128],
  [[2, 0.7], { kind: 'none' }, 17, 2, 65],
  [[1, 1.3], { kind: 'random', count: 37, integer: false }, 49, 1, 131],
  [[1, 1.5, 0.8], { kind: 'cartesian' }, 100, 3, 77],
  [[1, 1, 2, 1], { kind: 'hybrid', count: 5 }, 33, 4, 201],
])('box %j, %j, width %i, %i blocks, %i points', async (...sizes) => {
  const setup = setUp(...sizes);
  const expected = await differentiate(referenceEngine, setup);
  const pulled = await pullBack(referenceEngine, setup);

  it.each(engines)('$name agrees with the reference', async (engine) => {
    const { gradient, terms, values } = await differentiate(engine, setup);
    expect(gap(values, expected.values)).toBeLessThan(2e-5);
    expect(gap(Object.values(terms), Object.values(expected.terms))).toBeLessThan(2e-5);
    expect(gap(gradient, expected.gradient)).toBeLessThan(3e-4);
    expect(gap(await pullBack(engine, setup), pulled)).toBeLessThan(2e-5);
  });

  it.each(Object.keys(addon().available))(
    '%s pulls back alike from all, some or none of its activations',
    async (set) => {
      const { architecture, weights, batch } = setup;
      const kernels = addon().available[set];
      const afresh = await pullBack(nativeEngine(set, kernels), setup);
      for (const stashBytes of [2 ** 24, 100_000, 0]) {
        const gradient = weights.map(() => Number.NaN);
        const fromValues = (values) => {
          expect(gap(values, expected.values)).toBeLessThan(2e-5);
          return seedsFor(setup);
        };
        const evaluator = nativeEngine(set, kernels, stashBytes).evaluator(architecture);
        await evaluator.pullBackFromValues(weights, batch.points, fromValues, gradient);
        expect(gap(gradient, afresh)).toBe(0);
      }
    },
  );
});

it.each(Object.entries(addon().available))("%s takes Adam's step as the portable code does", (_, kernels) => {
  const stepped = (step) => {
    const [gradient, ...state] = [1, 2, 3, 4].map((k) =>
      Float64Array.from({ length: 21 }, (_, at) => Math.sin(k * at + 1)),
    );
    const variance = state[2].map(Math.abs);
    step(Float64Array.of(0.9, 0.999, 0.05, 1e-3), gradient, state[0], state[1], variance);
    return [...state[0], ...state[1], ...variance];
  };
  expect(gap(stepped(kernels.adamStep), stepped(portableAdamStep))).toBeLessThan(1e-14);
});

describe.each(WELLS)('with the well of $name', async ({ well }) => {
  const setup = setUp([1, 1.3], { kind: 'cartesian', amplitude: 6 }, 9, 1, 131);
  const expected = await differentiate(referenceEngine, setup, well);

  it.each(engines)('$name agrees with the reference, between the phases and beyond them', async (engine) => {
    const { gradient, terms, values } = await differentiate(engine, setup, well);
    expect([Math.min(...values) < -1.5, Math.max(...values) > 1.5]).toEqual([true, true]);
    expect(gap(Object.values(terms), Object.values(expected.terms))).toBeLessThan(2e-5);
    expect(gap(gradient, expected.gradient)).toBeLessThan(3e-4);
  });
});

it.each(engines)('$name gives a finite gradient where z is exactly zero', async (engine) => {
  const setup = setUp([1], { kind: 'separable' }, 8, 1, 16);
  const { gradient } = await differentiate(engine, { ...setup, weights: setup.weights.fill(0) });
  expect(gradient.every(Number.isFinite)).toBe(true);
});

it('leaks no tensors', async () => {
  const before = tf.memory().numTensors;
  const setup = setUp([1, 1], { kind: 'none' }, 8, 2, 16);
  for (const { well } of WELLS) await differentiate(engines.at(-1), setup, well);
  await pullBack(engines.at(-1), setup);
  expect(tf.memory().numTensors).toBe(before);
});

it('refuses weights of the wrong length instead of reading past them', async () => {
  const setup = setUp([1], { kind: 'separable' }, 8, 1, 16);
  await expect(differentiate(engines[0], { ...setup, weights: setup.weights.slice(1) })).rejects.toThrow(
    /wrong length/,
  );
});
