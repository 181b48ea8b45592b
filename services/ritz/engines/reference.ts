import { meanOf } from '../../field/statistics.ts';
import { wellSlope, wellValue } from '../../functional/well.ts';
import type { Architecture } from '../../model/network.ts';
import type { Vector } from '../../native/vectors.ts';
import { closesBlock, type Layer, layoutOf, type WeightLayout } from '../network.ts';
import {
  type Batch,
  CURVATURE_GUARD,
  type Engine,
  type Evaluator,
  type LossParameters,
  type LossTerms,
} from './engine.ts';

const sigma = (z: number): number => Math.max(z, 0) ** 1.5;
const sigmaSlope = (z: number): number => 1.5 * Math.sqrt(Math.max(z, 0));
const sigmaCurvature = (z: number): number => (z > 0 ? 0.75 / Math.sqrt(Math.max(z, CURVATURE_GUARD)) : 0);

function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function addScaled(target: Vector, scale: number, source: Vector): Vector {
  for (let at = 0; at < source.length; at++) target[at] += scale * source[at];
  return target;
}

/** A vector, and its derivative along each axis. */
interface Jet {
  value: Vector;
  slopes: Vector[];
}

/** The network at one point. Derivatives in x go forward beside the values; those in the weights go back. */
class PointNetwork {
  readonly u: number;
  readonly slopes: number[];
  /** signals[l] enters layer l. The last one is the final hidden state. */
  private readonly signals: Jet[];
  private readonly sums: Jet[] = [];

  constructor(
    private readonly architecture: Architecture,
    private readonly layout: WeightLayout,
    private readonly weights: Vector,
    point: readonly number[],
  ) {
    this.signals = [this.features(point)];
    for (const [index, layer] of layout.layers.entries()) {
      const sum = mapJet(this.signals[index], (input) => this.multiply(layer, input));
      addScaled(sum.value, 1, weights.subarray(layer.bias, layer.bias + architecture.width));
      this.sums.push(sum);
      const output = index === 0 ? sum : activate(sum);
      if (closesBlock(index)) addJet(output, this.signals[index - 1]);
      this.signals.push(output);
    }
    const [features, state] = [this.signals[0], this.signals[layout.layers.length]];
    const read = (hidden: Vector, input: Vector): number =>
      dot(hidden, weights.subarray(layout.output)) +
      weights[layout.linearScale] * dot(input, weights.subarray(layout.linear));
    this.u = read(state.value, features.value) + weights[layout.offset];
    this.slopes = state.slopes.map((slope, axis) => read(slope, features.slopes[axis]));
  }

  /** Adds the weight gradient of byValue·u + bySlopes·∇u. */
  addGradient(byValue: number, bySlopes: readonly number[], gradient: Vector): void {
    const { layout, weights, signals } = this;
    const seeded = (jet: Jet): Vector =>
      jet.slopes.reduce(
        (sum, slope, axis) => addScaled(sum, bySlopes[axis], slope),
        jet.value.map((each) => byValue * each),
      );
    addScaled(gradient.subarray(layout.output), 1, seeded(signals[layout.layers.length]));
    addScaled(gradient.subarray(layout.linear), weights[layout.linearScale], seeded(signals[0]));
    gradient[layout.linearScale] += dot(seeded(signals[0]), weights.subarray(layout.linear));
    gradient[layout.offset] += byValue;

    const scaledOutput = (scale: number): Vector =>
      weights.slice(layout.output, layout.linear).map((each) => scale * each);
    let byOutput: Jet = { value: scaledOutput(byValue), slopes: bySlopes.map(scaledOutput) };
    let bySkip = byOutput;
    for (let index = layout.layers.length - 1; index >= 0; index--) {
      const layer = layout.layers[index];
      if (closesBlock(index)) bySkip = byOutput;
      const bySum = index === 0 ? byOutput : activateAdjoint(this.sums[index], byOutput);
      addScaled(gradient.subarray(layer.bias), 1, bySum.value);
      for (let row = 0; row < this.architecture.width; row++) {
        const target = gradient.subarray(layer.matrix + row * layer.inputs);
        addScaled(target, bySum.value[row], signals[index].value);
        for (const [axis, slope] of signals[index].slopes.entries()) addScaled(target, bySum.slopes[axis][row], slope);
      }
      byOutput = mapJet(bySum, (adjoint) => this.multiplyTransposed(layer, adjoint));
      if (closesBlock(index + 1)) addJet(byOutput, bySkip);
    }
  }

  private features(point: readonly number[]): Jet {
    const { lengths, frequencies } = this.architecture;
    if (frequencies.length === 0) {
      return {
        value: Float64Array.from(point, (position, axis) => position * lengths[axis]),
        slopes: point.map((_, axis) => Float64Array.from(point, (_, each) => Number(each === axis))),
      };
    }
    const angles = frequencies.map((k) => 2 * Math.PI * k.reduce((sum, each, axis) => sum + each * point[axis], 0));
    return {
      value: Float64Array.from([...angles.map(Math.cos), ...angles.map(Math.sin)]),
      slopes: lengths.map((length, axis) => {
        const rates = frequencies.map((k) => (2 * Math.PI * k[axis]) / length);
        return Float64Array.from([
          ...angles.map((angle, f) => -rates[f] * Math.sin(angle)),
          ...angles.map((angle, f) => rates[f] * Math.cos(angle)),
        ]);
      }),
    };
  }

  private row({ matrix, inputs }: Layer, row: number): Vector {
    return this.weights.subarray(matrix + row * inputs, matrix + (row + 1) * inputs);
  }

  private multiply(layer: Layer, input: Vector): Vector {
    return new Float64Array(this.architecture.width).map((_, row) => dot(input, this.row(layer, row)));
  }

  private multiplyTransposed(layer: Layer, adjoint: Vector): Vector {
    return adjoint.reduce<Vector>(
      (sum, each, row) => addScaled(sum, each, this.row(layer, row)),
      new Float64Array(layer.inputs),
    );
  }
}

function mapJet(jet: Jet, linear: (vector: Vector) => Vector): Jet {
  return { value: linear(jet.value), slopes: jet.slopes.map(linear) };
}

function addJet(target: Jet, source: Jet): void {
  addScaled(target.value, 1, source.value);
  for (const [axis, slope] of source.slopes.entries()) addScaled(target.slopes[axis], 1, slope);
}

function activate({ value, slopes }: Jet): Jet {
  return {
    value: value.map(sigma),
    slopes: slopes.map((slope) => slope.map((rate, i) => sigmaSlope(value[i]) * rate)),
  };
}

function activateAdjoint(sum: Jet, byOutput: Jet): Jet {
  const bySum = mapJet(byOutput, (adjoint) => adjoint.map((each, i) => sigmaSlope(sum.value[i]) * each));
  for (const [axis, slope] of sum.slopes.entries()) {
    addScaled(
      bySum.value,
      1,
      slope.map((rate, i) => sigmaCurvature(sum.value[i]) * rate * byOutput.slopes[axis][i]),
    );
  }
  return bySum;
}

class ReferenceEvaluator implements Evaluator {
  private readonly layout: WeightLayout;

  constructor(private readonly architecture: Architecture) {
    this.layout = layoutOf(architecture);
  }

  async values(weights: Vector, points: Vector): Promise<Vector> {
    const length = points.length / this.architecture.lengths.length;
    return Float64Array.from({ length }, (_, index) => this.at(weights, points, index).u);
  }

  async lossGradient(weights: Vector, batch: Batch, loss: LossParameters, gradient: Vector): Promise<LossTerms> {
    const { points, interiorCount } = batch;
    const values = await this.values(weights, points);
    const terms = { energy: 0, mean: meanOf(values.subarray(0, interiorCount)), boundary: 0 };
    const massForce = loss.multiplier + loss.penalty * (terms.mean - loss.mass);
    const { gradientCoefficient: stiffness, well } = loss;
    gradient.fill(0);
    for (let index = 0; index < interiorCount; index++) {
      const network = this.at(weights, points, index);
      const { u, slopes } = network;
      terms.energy += ((stiffness / 2) * Math.hypot(...slopes) ** 2 + wellValue(well, u)) / interiorCount;
      const bySlopes = slopes.map((slope) => (stiffness * slope) / interiorCount);
      network.addGradient((wellSlope(well, u) + massForce) / interiorCount, bySlopes, gradient);
    }
    const pairs = (values.length - interiorCount) / 2;
    const noSlopes = this.architecture.lengths.map(() => 0);
    const share = noSlopes.length / pairs;
    for (let low = interiorCount; low < interiorCount + pairs; low++) {
      const jump = values[low] - values[low + pairs];
      terms.boundary += share * jump ** 2;
      const byJump = 2 * loss.boundaryWeight * share * jump;
      this.at(weights, points, low).addGradient(byJump, noSlopes, gradient);
      this.at(weights, points, low + pairs).addGradient(-byJump, noSlopes, gradient);
    }
    return terms;
  }

  async pullBack(weights: Vector, points: Vector, seeds: Vector, gradient: Vector): Promise<void> {
    const noSlopes = this.architecture.lengths.map(() => 0);
    gradient.fill(0);
    for (const [index, seed] of seeds.entries()) this.at(weights, points, index).addGradient(seed, noSlopes, gradient);
  }

  private at(weights: Vector, points: Vector, index: number): PointNetwork {
    const { lengths } = this.architecture;
    const point = lengths.map((_, axis) => points[(axis * points.length) / lengths.length + index]);
    return new PointNetwork(this.architecture, this.layout, weights, point);
  }
}

/** Plain float64 arithmetic, one point at a time. It defines what every other engine must compute. */
export const referenceEngine: Engine = {
  name: 'reference',
  precision: Number.EPSILON,
  evaluator: (architecture: Architecture): Evaluator => new ReferenceEvaluator(architecture),
};
