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
          kernels.values(network, weights, points, out);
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
          kernels.pullBack(network, weights, points, seeds, gradient);
        },
      };
    },
  };
}
