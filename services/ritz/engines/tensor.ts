import * as tf from '@tensorflow/tfjs-core';
import type { Architecture } from '../../model/network.ts';
import {
  type Batch,
  type Engine,
  type Evaluator,
  FLOAT32_PRECISION,
  type LossParameters,
  type LossTerms,
  type ReadValues,
  type TensorBackend,
} from './engine.ts';
import { ChunkedNetwork, chunkPointsFor } from './tensor-chunks.ts';
import { tensorWell } from './tensor-well.ts';

type Tensor = tf.Tensor;

function flattened(parts: Tensor[]): Tensor {
  return tf.concat(parts.map((part) => tf.reshape(part, [-1])));
}

/** One flat tensor, so that a step reads back once: energy, mean, boundary, then the gradient. */
function lossAndGradient(network: ChunkedNetwork, { points, interiorCount }: Batch, loss: LossParameters): Tensor {
  const values = network.values();
  const count = values.size;
  const pairs = (count - interiorCount) / 2;
  const rows = (start: number, length: number): Tensor => tf.slice(values, [start, 0], [length, 1]);
  const u = rows(0, interiorCount);
  const mean = tf.mean(u);
  const well = tensorWell([loss.well], u);
  const massForce = tf.add(tf.mul(tf.sub(mean, loss.mass), loss.penalty), loss.multiplier);
  let valueSeed = tf.mul(tf.add(well.slope, massForce), 1 / interiorCount);
  let boundary: Tensor = tf.scalar(0);
  if (pairs > 0) {
    const share = points.length / count / pairs;
    const jumps = tf.sub(rows(interiorCount, pairs), rows(interiorCount + pairs, pairs));
    const byJump = tf.mul(jumps, 2 * loss.boundaryWeight * share);
    boundary = tf.mul(tf.sum(tf.mul(jumps, jumps)), share);
    valueSeed = tf.concat([valueSeed, byJump, tf.neg(byJump)]);
  }
  const slopeSeed = tf.tensor2d(
    new Float32Array(count).fill(loss.gradientCoefficient / interiorCount, 0, interiorCount),
    [count, 1],
  );
  const sums = network.sum((chunk, rowsOf) => {
    const chunkSeed = rowsOf(slopeSeed);
    const { slopes, gradient } = chunk.differentiate(rowsOf(valueSeed), chunkSeed);
    return flattened([tf.sum(tf.mul(tf.mul(slopes, slopes), chunkSeed)), ...gradient]);
  });
  const energy = tf.add(tf.mul(tf.slice(sums, 0, 1), 0.5), tf.mean(well.value));
  return flattened([energy, mean, boundary, tf.slice(sums, 1)]);
}

/** The engine over one registered TensorFlow.js backend. */
export function tensorEngine(name: string, backend: string, hooks: Omit<TensorBackend, 'activate'> = {}): Engine {
  const activate = async (): Promise<void> => {
    if (tf.getBackend() !== backend) await tf.setBackend(backend);
  };
  const compute = async (build: () => Tensor): Promise<ReadValues> => {
    await activate();
    const result = tf.tidy(build);
    return async () => {
      try {
        const values = await result.data();
        hooks.check?.();
        return new Float64Array(values);
      } finally {
        result.dispose();
      }
    };
  };
  return {
    name,
    precision: FLOAT32_PRECISION,
    backend: { activate, ...hooks },
    evaluator(architecture: Architecture): Evaluator {
      const chunkPoints = chunkPointsFor(architecture, backend);
      const networkOn = (weights: Float64Array, points: Float64Array): ChunkedNetwork =>
        new ChunkedNetwork(architecture, weights, points, chunkPoints);
      const valuesForLater = (weights: Float64Array, points: Float64Array): Promise<ReadValues> =>
        compute(() => networkOn(weights, points).values());
      return {
        valuesForLater,
        async values(weights: Float64Array, points: Float64Array): Promise<Float64Array> {
          const read = await valuesForLater(weights, points);
          return read();
        },
        async lossGradient(
          weights: Float64Array,
          batch: Batch,
          loss: LossParameters,
          gradient: Float64Array,
        ): Promise<LossTerms> {
          const read = await compute(() => lossAndGradient(networkOn(weights, batch.points), batch, loss));
          const flat = await read();
          gradient.set(flat.subarray(3));
          return { energy: flat[0], mean: flat[1], boundary: flat[2] };
        },
        async pullBack(
          weights: Float64Array,
          points: Float64Array,
          seeds: Float64Array,
          gradient: Float64Array,
        ): Promise<void> {
          const read = await compute(() => {
            const valueSeed = tf.tensor2d(new Float32Array(seeds), [seeds.length, 1]);
            return networkOn(weights, points).sum((chunk, rowsOf) => flattened(chunk.pullBack(rowsOf(valueSeed))));
          });
          gradient.set(await read());
        },
      };
    },
  };
}
