import * as tf from '@tensorflow/tfjs-core';
import { afterEach, expect, it, vi } from 'vitest';
import { CPU_CHECK, checkGradient } from '../../services/ritz/engines/gradient-check.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { initialNetwork } from '../../services/ritz/network.ts';
import { Trainer } from '../../services/ritz/train.ts';
import { BRIEF, jobOf } from './support.ts';

const wasm = await openEngine('wasm');
afterEach(() => vi.restoreAllMocks());

function train(engine, training, onProgress) {
  const { problem, settings } = jobOf('auto', training);
  const network = initialNetwork(problem, settings.features[0], settings.network, 1);
  return new Trainer(engine, network, problem, settings.training, 1).train(onProgress);
}

it('reads back once a step, though every step is recorded', async () => {
  const reads = ['read', 'readSync'].map((method) => vi.spyOn(tf.engine(), method));
  const counts = [];
  const { history } = await train(wasm, BRIEF, () => counts.push(reads.flatMap(({ mock }) => mock.calls).length));
  expect(counts).toEqual([1, 2, 3, 4, 5]);
  const expected = (await train(await openEngine('reference'), BRIEF)).history;
  expect(history.map(({ error }, at) => error / expected[at].error)).toEqual(Array(5).fill(expect.closeTo(1, 2)));
});

it('leaks no tensors, whether training ends or fails', async () => {
  await train(wasm, { ...BRIEF, lbfgsSteps: 3 });
  const failHalfway = (share) => {
    if (share > 0.5) throw new Error('halfway');
  };
  await expect(train(wasm, BRIEF, failHalfway)).rejects.toThrow('halfway');
  expect(tf.memory().numTensors).toBe(0);
});

const enlarge = (gradient) => gradient.set(gradient.map((each) => 1.01 * each));

it.each([
  ['lossGradient', '1% too large', enlarge],
  ['lossGradient', 'not a number in one place', (gradient) => gradient.fill(Number.NaN, 3, 4)],
  ['pullBack', '1% too large', enlarge],
])('refuses an engine whose %s is %s', async (method, _, spoil) => {
  const evaluator = (architecture) =>
    Object.assign(wasm.evaluator(architecture), {
      async [method](...given) {
        const terms = await wasm.evaluator(architecture)[method](...given);
        spoil(given.at(-1));
        return terms;
      },
    });
  await expect(checkGradient({ ...wasm, evaluator }, CPU_CHECK, '')).rejects.toThrow(/wrong gradient/);
});
