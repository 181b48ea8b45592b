import * as tf from '@tensorflow/tfjs-core';
import type { Entropy, Well } from '../../functional/well.ts';

type Coefficient = number | tf.Tensor;

/** One for each member of a population, or a plain number if they all agree. */
function coefficientOf(values: number[]): Coefficient {
  return values.every((each) => each === values[0]) ? values[0] : tf.tensor(values, [values.length, 1, 1]);
}

/** Horner's rule, with no op for a zero coefficient. */
function polynomialAt(polynomials: number[][], u: tf.Tensor): tf.Tensor {
  const [highest = 0, ...rest] = polynomials[0]
    .map((_, power) => coefficientOf(polynomials.map((each) => each[power])))
    .toReversed();
  return rest.reduce<tf.Tensor>(
    (sum, each) => (each === 0 ? tf.mul(sum, u) : tf.add(tf.mul(sum, u), each)),
    typeof highest === 'number' ? tf.fill(u.shape, highest) : tf.mul(tf.onesLike(u), highest),
  );
}

/** `wellValue` and `wellSlope`, in ops. A population has a well for each member, all with the same terms. */
export function tensorWell(wells: Well[], u: tf.Tensor): { value: tf.Tensor; slope: tf.Tensor } {
  const polynomials = wells.map(({ polynomial }) => polynomial);
  const derivatives = polynomials.map((polynomial) => polynomial.map((each, power) => power * each).slice(1));
  let value = polynomialAt(polynomials, u);
  let slope = polynomialAt(derivatives, u);
  for (const term of wells[0].entropies.keys()) {
    const own = (pick: (entropy: Entropy) => number): Coefficient =>
      coefficientOf(wells.map(({ entropies }) => pick(entropies[term])));
    const [at, rise, floor, weight] = (['at', 'slope', 'floor', 'weight'] as const).map((key) =>
      own((each) => each[key]),
    );
    const curvature = own((each) => 1 / each.floor);
    const halfCurvature = own((each) => 0.5 / each.floor);
    const slopeWeight = own((each) => each.weight * each.slope);
    const x = tf.add(tf.mul(u, rise), at);
    const held = tf.maximum(x, floor);
    const [log, below] = [tf.log(held), tf.sub(x, held)];
    const parabola = tf.mul(below, tf.add(tf.mul(below, halfCurvature), 1));
    value = tf.add(value, tf.mul(tf.add(tf.mul(x, log), parabola), weight));
    slope = tf.add(slope, tf.mul(tf.add(tf.add(log, 1), tf.mul(below, curvature)), slopeWeight));
  }
  return { value, slope };
}
