import * as tf from '@tensorflow/tfjs-core';
import { closesBlock, type WeightLayout } from '../network.ts';
import { CURVATURE_GUARD } from './engine.ts';

type Tensor = tf.Tensor;

/** What turns a position into features. */
export interface FeatureMap {
  frequencies?: Tensor;
  /** For each axis, 2π over its length; with no frequencies, the length itself. */
  scales: Tensor | number[];
}

/** The matrix that starts at an offset of the weight vector. */
export type WeightsAt = (start: number, rows: number, columns: number) => Tensor;

/**
 * The network on a batch, with a row for each point. A population's tensors have one more axis in front, for its
 * members. All derivatives are written out in ops: nested tf.grad fails on some of them, and σ'' needs its guard.
 */
export class BatchNetwork {
  readonly u: Tensor;
  private readonly matrices: Tensor[];
  private readonly output: Tensor;
  private readonly linear: Tensor;
  private readonly linearScale: Tensor;
  /** signals[l] enters layer l. The last one is the final hidden state. */
  private readonly signals: Tensor[];
  /** √max(z, 0) of each layer after the input layer. */
  private readonly roots: Tensor[] = [];

  constructor(
    layout: WeightLayout,
    weightsAt: WeightsAt,
    private readonly map: FeatureMap,
    positions: Tensor,
  ) {
    const width = layout.linear - layout.output;
    this.matrices = layout.layers.map(({ matrix, inputs }) => weightsAt(matrix, width, inputs));
    this.output = weightsAt(layout.output, 1, width);
    this.linear = weightsAt(layout.linear, 1, layout.features);
    this.linearScale = weightsAt(layout.linearScale, 1, 1);

    if (!map.frequencies) {
      this.signals = [tf.mul(positions, map.scales)];
    } else {
      const turns = timesTransposed(positions, map.frequencies);
      // GPU sines are accurate only from −π to π.
      const angles = tf.mul(tf.sub(turns, tf.floor(tf.add(turns, 0.5))), 2 * Math.PI);
      this.signals = [tf.concat([tf.cos(angles), tf.sin(angles)], -1)];
    }
    for (const [layer, { bias }] of layout.layers.entries()) {
      let signal = tf.add(timesTransposed(this.signals[layer], this.matrices[layer]), weightsAt(bias, 1, width));
      if (layer > 0) {
        const positive = tf.relu(signal);
        this.roots[layer] = tf.sqrt(positive);
        signal = tf.mul(positive, this.roots[layer]);
      }
      this.signals.push(closesBlock(layer) ? tf.add(signal, this.signals[layer - 1]) : signal);
    }
    const deep = timesTransposed(this.signals[layout.layers.length], this.output);
    const linear = tf.mul(timesTransposed(this.signals[0], this.linear), this.linearScale);
    this.u = tf.add(tf.add(deep, linear), weightsAt(layout.offset, 1, 1));
  }

  /** ∇u, and the weight gradient of Σ valueSeed·u + slopeSeed·|∇u|²/2 in the order of the weights. */
  differentiate(valueSeed: Tensor, slopeSeed: Tensor): { slopes: Tensor; gradient: Tensor[] } {
    const { matrices, roots } = this;
    const activationSlopes = roots.map((root) => tf.mul(root, 1.5));
    const sensitivities = this.sweepBack(tf.mul(tf.onesLike(valueSeed), this.output), activationSlopes);
    const byFeature = tf.add(tf.matMul(sensitivities[0], matrices[0]), tf.mul(this.linear, this.linearScale));
    const { slopes, tangent } = this.differentiateFeatures(byFeature, slopeSeed);

    const tangents = [tangent];
    const curvatures: Tensor[] = [];
    for (const [layer, matrix] of matrices.entries()) {
      let rate = timesTransposed(tangents[layer], matrix);
      if (layer > 0) {
        const guarded = tf.mul(roots[layer], tf.maximum(roots[layer], Math.sqrt(CURVATURE_GUARD)));
        curvatures[layer] = tf.div(tf.mul(sensitivities[layer], rate), tf.maximum(tf.mul(guarded, 2), 1e-30));
        rate = tf.mul(rate, activationSlopes[layer]);
      }
      tangents.push(closesBlock(layer) ? tf.add(rate, tangents[layer - 1]) : rate);
    }

    const adjoints = this.sweepBack(tf.mul(valueSeed, this.output), activationSlopes, curvatures);
    const withSlopes = {
      matrices: sensitivities.map((sensitivity, layer) => overPoints(sensitivity, tangents[layer])),
      tangents,
    };
    return { slopes, gradient: this.weightGradient(valueSeed, adjoints, withSlopes) };
  }

  /** The weight gradient of Σ valueSeed·u. */
  pullBack(valueSeed: Tensor): Tensor[] {
    const activationSlopes = this.roots.map((root) => tf.mul(root, 1.5));
    return this.weightGradient(valueSeed, this.sweepBack(tf.mul(valueSeed, this.output), activationSlopes));
  }

  /** `withSlopes` holds what a term in ∇u adds. */
  private weightGradient(
    valueSeed: Tensor,
    adjoints: Tensor[],
    withSlopes?: { matrices: Tensor[]; tangents: Tensor[] },
  ): Tensor[] {
    const { signals } = this;
    const plus = (base: Tensor, extra?: Tensor): Tensor => (extra ? tf.add(base, extra) : base);
    const readout = (at: number): Tensor => sumOfRows(plus(tf.mul(valueSeed, signals[at]), withSlopes?.tangents[at]));
    const byLinear = readout(0);
    return [
      ...adjoints.flatMap((adjoint, layer) => [
        plus(overPoints(adjoint, signals[layer]), withSlopes?.matrices[layer]),
        sumOfRows(adjoint),
      ]),
      readout(this.matrices.length),
      tf.mul(byLinear, this.linearScale),
      tf.sum(tf.mul(byLinear, this.linear), -1),
      sumOfRows(valueSeed),
    ];
  }

  /** From the derivative in the final state to that in each layer's z, adding `sources` on the way. */
  private sweepBack(byFinalState: Tensor, activationSlopes: Tensor[], sources?: Tensor[]): Tensor[] {
    const bySum: Tensor[] = [];
    const throughLayer = (layer: number, byOutput: Tensor): Tensor => {
      const carried = tf.mul(byOutput, activationSlopes[layer]);
      bySum[layer] = sources ? tf.add(carried, sources[layer]) : carried;
      return tf.matMul(bySum[layer], this.matrices[layer]);
    };
    let byState = byFinalState;
    for (let layer = this.matrices.length - 1; layer > 0; layer -= 2) {
      byState = tf.add(byState, throughLayer(layer - 1, throughLayer(layer, byState)));
    }
    bySum[0] = byState;
    return bySum;
  }

  /** ∇u, and the features' derivative along scale·∇u. */
  private differentiateFeatures(byFeature: Tensor, scale: Tensor): { slopes: Tensor; tangent: Tensor } {
    if (!this.map.frequencies) return { slopes: byFeature, tangent: tf.mul(byFeature, scale) };
    const wavenumbers = tf.mul(this.map.frequencies, this.map.scales);
    const [cos, sin] = tf.split(this.signals[0], 2, -1);
    const [byCos, bySin] = tf.split(byFeature, 2, -1);
    const slopes = tf.matMul(tf.sub(tf.mul(bySin, cos), tf.mul(byCos, sin)), wavenumbers);
    const angleRates = timesTransposed(tf.mul(slopes, scale), wavenumbers);
    return { slopes, tangent: tf.concat([tf.neg(tf.mul(angleRates, sin)), tf.mul(angleRates, cos)], -1) };
  }
}

// The wasm backend has a fast product only for untransposed operands.
function timesTransposed(left: Tensor, right: Tensor): Tensor {
  return tf.matMul(left, tf.transpose(right, right.rank === 2 ? [1, 0] : [0, 2, 1]));
}

export function sumOfRows(matrix: Tensor): Tensor {
  return tf.sum(matrix, -2, true);
}

function overPoints(left: Tensor, right: Tensor): Tensor {
  return tf.matMul(left, right, true, false);
}
