import * as tf from '@tensorflow/tfjs-core';
import { expect, it, vi } from 'vitest';
import { quartic } from '../../services/functional/well.ts';
import { Random } from '../../services/model/random.ts';
import { referenceEngine } from '../../services/ritz/engines/reference.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { chunkPointsFor } from '../../services/ritz/engines/tensor-chunks.ts';
import { layoutOf } from '../../services/ritz/network.ts';
import { gap } from '../support/functionals.ts';

vi.mock('../../services/ritz/engines/tensor-chunks.ts', { spy: true });

const LOSS = { gradientCoefficient: 0.01, well: quartic(), mass: 0.3, multiplier: 0.2, penalty: 3, boundaryWeight: 2 };
const wasm = await openEngine('wasm');

/** 61 interior points, and 20 on the faces. */
async function evaluate(engine, frequencies) {
  const architecture = { width: 9, blocks: 2, lengths: [1, 1.3], frequencies };
  const random = new Random(1, 'test');
  const weights = new Float64Array(layoutOf(architecture).count).map(() => 0.15 * random.normal());
  const points = new Float64Array(2 * 81).map(() => random.uniform());
  const [gradient, pulled] = [weights.slice(), weights.slice()];
  const evaluator = engine.evaluator(architecture);
  const terms = await evaluator.lossGradient(weights, { points, interiorCount: 61 }, LOSS, gradient);
  await evaluator.pullBack(weights, points, points.slice(0, 81), pulled);
  return [Object.values(terms), gradient, pulled, await evaluator.values(weights, points)];
}

it.each([7, 27, 66, 80])('agrees with the reference in chunks of %i points, and leaks no tensors', async (size) => {
  vi.mocked(chunkPointsFor).mockClear().mockReturnValue(size);
  const before = tf.memory().numTensors;
  for (const frequencies of [[], [[1, 2]]]) {
    const [actual, expected] = [await evaluate(wasm, frequencies), await evaluate(referenceEngine, frequencies)];
    for (const [at, part] of actual.entries()) expect(gap(part, expected[at])).toBeLessThan(2e-5);
  }
  expect(chunkPointsFor).toHaveBeenCalled();
  expect(tf.memory().numTensors).toBe(before);
});
