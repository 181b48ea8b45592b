import type { Architecture } from '../../model/network.ts';
import type { Kernels } from '../../native/addon.ts';
import { packWell } from '../../native/pointwise.ts';
import {
  type Batch,
  type Engine,
  type Evaluator,
  FLOAT32_PRECISION,
  type LossParameters,
  type LossTerms,
} from './engine.ts';

/** Activations kept between the forward and backward sweeps: 95,000 points of the paper's network. */
const STASH_BYTES = 256 * 2 ** 20;
/** Those kept for a pull-back. Beyond the processor's cache, they are about as quick to compute again. */
const CACHED_BYTES = 16 * 2 ** 20;
/** Room to fill the last tile of points, and to align the first. */
const SPARE_POINTS = 128;
const NO_STASH = new Float64Array(0);

let threadStash = NO_STASH;

/** One serves the thread, since nothing else runs between the two sweeps. */
function stashOf(bytes: number): Float64Array {
  const length = Math.ceil(bytes / 8);
  if (threadStash.length < length) threadStash = new Float64Array(length);
  return threadStash.subarray(0, length);
}

export function nativeEngine(instructionSet: string, kernels: Kernels, stashBytes: number = STASH_BYTES): Engine {
  return {
    name: `native (${instructionSet})`,
    precision: FLOAT32_PRECISION,
    evaluator({ width, blocks, lengths, frequencies }: Architecture): Evaluator {
      const network = {
        width,
        blocks,
        lengths: Float64Array.from(lengths),
        frequencies: Float64Array.from(frequencies.flat()),
      };
      const terms = new Float64Array(3);
      return {
        async values(weights: Float64Array, points: Float64Array): Promise<Float64Array> {
          const out = new Float64Array(points.length / lengths.length);
          kernels.values(network, weights, points, out, NO_STASH);
          return out;
        },
        async lossGradient(
          weights: Float64Array,
          { points, interiorCount }: Batch,
          loss: LossParameters,
          gradient: Float64Array,
        ): Promise<LossTerms> {
          const { gradientCoefficient, mass, multiplier, penalty, boundaryWeight } = loss;
          const well = packWell(loss.well);
          const call = {
            interiorCount,
            stashBytes,
            well,
            gradientCoefficient,
            mass,
            multiplier,
            penalty,
            boundaryWeight,
          };
          kernels.lossGradient(network, weights, points, call, gradient, terms);
          return { energy: terms[0], mean: terms[1], boundary: terms[2] };
        },
        async pullBack(
          weights: Float64Array,
          points: Float64Array,
          seeds: Float64Array,
          gradient: Float64Array,
        ): Promise<void> {
          kernels.pullBack(network, weights, points, seeds, gradient, NO_STASH);
        },
        async pullBackFromValues(weights, points, seedsFor, gradient): Promise<void> {
          const out = new Float64Array(points.length / lengths.length);
          const pointBytes = 4 * ((2 * frequencies.length || lengths.length) + (2 * blocks + 1) * width);
          const stash = stashOf(Math.min(stashBytes, CACHED_BYTES, pointBytes * (out.length + SPARE_POINTS)));
          kernels.values(network, weights, points, out, stash);
          kernels.pullBack(network, weights, points, seedsFor(out), gradient, stash);
        },
      };
    },
  };
}
