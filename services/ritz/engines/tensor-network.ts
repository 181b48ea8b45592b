import * as tf from '@tensorflow/tfjs-core';
import type { Architecture } from '../../model/network.ts';
import { closesBlock, type WeightLayout } from '../network.ts';
import { CURVATURE_GUARD } from './engine.ts';

type Tensor = tf.Tensor;

/**
 * The network on a batch, with a row for each point. All derivatives are written out in ops:
 * nested tf.grad fails on some of them, and σ'' needs its guard.
 */
export class BatchNetwork {
  readonly u: Tensor;
  private readonly matrices: Tensor[];
  private readonly output: Tensor;
  private readonly linear: Tensor;
  private readonly linearScale: number;
  private readonly frequencies?: Tensor;
  /** signals[l] enters layer l. The last one is the final hidden state. */
  private readonly signals: Tensor[];
  /** √max(z, 0) of each layer after the input layer. */
  private readonly roots: Tensor[] = [];

  constructor(
    private readonly architecture: Architecture,
    layout: WeightLayout,
    weights: Float64Array,
    points: Float64Array,
  ) {
    const { width, lengths, frequencies } = architecture;
    const upload = (values: Float64Array, start: number, rows: number, columns: number): Tensor =>
      tf.tensor2d(new Float32Array(values.subarray(start, start + rows * columns)), [rows, columns]);
    this.matrices = layout.layers.map(({ matrix, inputs }) => upload(weights, matrix, width, inputs));
    this.output = upload(weights, layout.output, 1, width);
    this.linear = upload(weights, layout.linear, 1, layout.features);
    this.linearScale = weights[layout.linearScale];

    const positions = tf.transpose(upload(points, 0, lengths.length, points.length / lengths.length));
    if (frequencies.length === 0) {
      this.signals = [tf.mul(positions, lengths)];
    } else {
      this.frequencies = tf.tensor2d(frequencies);
      const turns = timesTransposed(positions, this.frequencies);
      // GPU sines are accurate only from −π to π.
      const angles = tf.mul(tf.sub(turns, tf.floor(tf.add(turns, 0.5))), 2 * Math.PI);
      this.signals = [tf.concat([tf.cos(angles), tf.sin(angles)], 1)];
    }
    for (const [layer, { bias }] of layout.layers.entries()) {
      let signal = tf.add(timesTransposed(this.signals[layer], this.matrices[layer]), upload(weights, bias, 1, width));
      if (layer > 0) {
        const positive = tf.relu(signal);
        this.roots[layer] = tf.sqrt(positive);
        signal = tf.mul(positive, this.roots[layer]);
      }
      this.signals.push(closesBlock(layer) ? tf.add(signal, this.signals[layer - 1]) : signal);
    }
    const deep = timesTransposed(this.signals[layout.layers.length], this.output);
    const linear = tf.mul(timesTransposed(this.signals[0], this.linear), this.linearScale);
    this.u = tf.add(tf.add(deep, linear), weights[layout.offset]);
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
    const readout = (at: number): Tensor => tf.sum(plus(tf.mul(valueSeed, signals[at]), withSlopes?.tangents[at]), 0);
    const byLinear = readout(0);
    return [
      ...adjoints.flatMap((adjoint, layer) => [
        plus(overPoints(adjoint, signals[layer]), withSlopes?.matrices[layer]),
        tf.sum(adjoint, 0),
      ]),
      readout(this.matrices.length),
      tf.mul(byLinear, this.linearScale),
      tf.sum(tf.mul(byLinear, this.linear)),
      tf.sum(valueSeed),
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
    if (!this.frequencies) return { slopes: byFeature, tangent: tf.mul(byFeature, scale) };
    const wavenumbers = tf.mul(
      this.frequencies,
      this.architecture.lengths.map((length) => (2 * Math.PI) / length),
    );
    const [cos, sin] = tf.split(this.signals[0], 2, 1);
    const [byCos, bySin] = tf.split(byFeature, 2, 1);
    const slopes = tf.matMul(tf.sub(tf.mul(bySin, cos), tf.mul(byCos, sin)), wavenumbers);
    const angleRates = timesTransposed(tf.mul(slopes, scale), wavenumbers);
    return { slopes, tangent: tf.concat([tf.neg(tf.mul(angleRates, sin)), tf.mul(angleRates, cos)], 1) };
  }
}

// The wasm backend has a fast product only for untransposed operands.
function timesTransposed(left: Tensor, right: Tensor): Tensor {
  return tf.matMul(left, tf.transpose(right));
}

function overPoints(left: Tensor, right: Tensor): Tensor {
  return tf.matMul(left, right, true, false);
}
