import * as tf from '@tensorflow/tfjs-core';
import { afterEach, expect, it, vi } from 'vitest';
import { Random } from '../../services/model/random.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { checkPopulation } from '../../services/ritz/population/check.ts';
import { DeviceSobol } from '../../services/ritz/population/device-sobol.ts';
import { bytesOf, padded } from '../../services/ritz/population/footprint.ts';
import { PopulationLoss } from '../../services/ritz/population/loss.ts';
import { Store } from '../../services/ritz/population/store.ts';
import { Sobol } from '../../services/ritz/sobol.ts';
import { footprintOfRun, nextBatch } from '../../services/worker/gpu/batches.ts';
import { count, expectAThirtieth } from './counts.ts';
import { alone, compare, runsOf, together } from './fixtures/populations.mjs';
import { countedRuns, DOOMED, expectAlike, POPULATIONS } from './populations.ts';

const wasm = await openEngine('wasm');
const TRIO = POPULATIONS['Sobol points'];

afterEach(() => {
  vi.restoreAllMocks();
  expect(tf.memory().numTensors).toBe(0);
});

it.each(Object.keys(POPULATIONS))('a population on %s matches the same runs trained alone', async (name) => {
  const runs = runsOf(POPULATIONS[name]);
  expect(new Set(runs.map((run) => footprintOfRun(run).kind)).size).toBe(1);
  const results = await together(wasm, runs);
  for (const [at, run] of runs.entries()) expectAlike(compare(run, results[at], await alone(wasm, run)));
});

it('a network that diverges fails as it would alone, and changes no bit of the others', async () => {
  const runs = runsOf([TRIO[0], DOOMED, TRIO[2]]);
  const [first, doomed, last] = await together(wasm, runs);
  expect(doomed).toMatchObject({ divergence: expect.stringMatching(/^training diverged.* at step 1\./), history: [] });
  expect((await alone(wasm, runs[1])).divergence).toMatch(/at step 1\./);
  const sound = await together(wasm, runsOf(TRIO));
  expect([first, last]).toEqual([sound[0], sound[2]]);
});

it("a run's result does not depend on its companions or its place", async () => {
  const runs = runsOf(POPULATIONS['a fourth-order energy']);
  const [[single], reversed] = [await together(wasm, [runs[0]]), await together(wasm, runs.toReversed())];
  expectAlike(compare(runs[0], reversed[2], single));
});

it('stops once every network has diverged', async () => {
  const shares = [];
  await together(wasm, runsOf([{ ...DOOMED, training: { ...DOOMED.training, outerSteps: 1000 } }]), (share) =>
    shares.push(share),
  );
  expect(shares).toHaveLength(DOOMED.training.innerSteps);
});

it('frees its tensors when it fails, in either stage', async () => {
  for (const limit of [0.3, 0.8]) {
    const fail = (share) => {
      if (share > limit) throw new Error('midway');
    };
    await expect(together(wasm, runsOf(TRIO), fail)).rejects.toThrow('midway');
  }
});

it.each([
  [1, 8, 0],
  [8, 37, 0],
  [3, 100, 2 ** 24 - 150],
  [2, 100, 2 ** 32 - 350],
])('draws the Sobol points of the host in %iD, %i at a time from point %i', async (dim, points, first) => {
  const sequence = (seed) => new Sobol(dim, new Random(seed, 'test'));
  const store = new Store(wasm.backend, 2);
  const device = Object.assign(new DeviceSobol(store, [0, 1].map(sequence), points), { drawn: first });
  const hosts = [0, 1].map(sequence).map((host) => {
    const gray = first ^ (first >>> 1);
    for (const [axis, directions] of host.directions.entries())
      for (const [digit, direction] of directions.entries()) if ((gray >>> digit) & 1) host.state[axis] ^= direction;
    return Object.assign(host, { drawn: first | 0 });
  });
  for (let batch = 0; batch < 3; batch++) {
    const rows = await store.read(() => [tf.transpose(device.next(), [0, 2, 1])]);
    for (const [member, host] of hosts.entries()) {
      const expected = new Float64Array(dim * points);
      host.fill(expected, points);
      expect([...rows[member]]).toEqual([...expected].map((each) => Math.floor(each * 2 ** 24) / 2 ** 24));
    }
  }
  store.release();
});

it('reads back only at the end of an outer step', async () => {
  const reads = ['read', 'readSync'].map((method) => vi.spyOn(tf.engine(), method));
  const counts = [];
  const runs = runsOf(TRIO.map((input) => ({ ...input, training: { ...input.training, lbfgsSteps: 0 } })));
  const note = () => counts.push(reads.flatMap(({ mock }) => mock.calls).length);
  await together(wasm, runs, note).then(note);
  expect(counts).toEqual([0, 0, 0, 1, 1, 1, 2]);
});

it('each of 64 networks costs at most a thirtieth of the kernels and read-backs of one alone', async () => {
  const runs = runsOf(countedRuns({ outerSteps: 1, innerSteps: 10 }));
  const waiting = runs.map((run) => ({ footprint: footprintOfRun(run) }));
  expect(new Set(waiting.map(({ footprint }) => footprint.architecture.frequencies.length)).size).toBe(3);
  expect(nextBatch(waiting, 2 ** 30, 1).taken).toHaveLength(64);
  const [single, batch] = [await count(() => alone(wasm, runs[0])), await count(() => together(wasm, runs))];
  expect(batch.reads).toBeGreaterThan(runs[0].settings.training.outerSteps);
  expectAThirtieth({ alone: single, together: batch });
  // Whatever backend trains one network then has every kernel for a population.
  expect([...batch.kernels].filter((name) => !single.kernels.has(name))).toEqual([]);
});

it.each([
  [
    'a default campaign',
    Array(3).fill({
      dim: 3,
      epsilon: 0.04,
      mass: 0.3,
      training: { outerSteps: 1, innerSteps: 2, points: 32, lbfgsSteps: 1 },
    }),
  ],
  ['tiny networks', POPULATIONS['four dimensions']],
  ['unequal lattices', POPULATIONS['relaxed cells in 3D']],
])('holds no more memory than it is allowed, for %s', async (_, inputs) => {
  const runs = runsOf(inputs);
  const { peakBytes } = await tf.profile(() => together(wasm, runs));
  expect(peakBytes).toBeLessThan(runs.length * bytesOf(runs.map(footprintOfRun).reduce(padded)));
});

it('refuses an engine that errs only in a population', async () => {
  expect((await checkPopulation(wasm, '')).gradientError).toBeLessThan(1e-5);
  const { evaluate } = PopulationLoss.prototype;
  vi.spyOn(PopulationLoss.prototype, 'evaluate').mockImplementation(function (...given) {
    const result = evaluate.apply(this, given);
    return { ...result, gradient: tf.mul(result.gradient, [[1], [1.01], [1]]) };
  });
  await expect(checkPopulation(wasm, '')).rejects.toThrow(/wrong gradient/);
});
