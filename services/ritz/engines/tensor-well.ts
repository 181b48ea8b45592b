import * as tf from '@tensorflow/tfjs-core';
import type { Well } from '../../functional/well.ts';

/** Horner's rule, with no op for a zero coefficient. */
function polynomialAt(coefficients: readonly number[], u: tf.Tensor): tf.Tensor {
  const [highest = 0, ...rest] = coefficients.toReversed();
  return rest.reduce<tf.Tensor>(
    (sum, each) => (each === 0 ? tf.mul(sum, u) : tf.add(tf.mul(sum, u), each)),
    tf.fill(u.shape, highest),
  );
}

/** `wellValue` and `wellSlope`, in ops. */
export function tensorWell({ polynomial, entropies }: Well, u: tf.Tensor): { value: tf.Tensor; slope: tf.Tensor } {
  let value = polynomialAt(polynomial, u);
  let slope = polynomialAt(polynomial.map((each, power) => power * each).slice(1), u);
  for (const term of entropies) {
    const x = tf.add(tf.mul(u, term.slope), term.at);
    const held = tf.maximum(x, term.floor);
    const [log, below] = [tf.log(held), tf.sub(x, held)];
    const parabola = tf.mul(below, tf.add(tf.mul(below, 0.5 / term.floor), 1));
    value = tf.add(value, tf.mul(tf.add(tf.mul(x, log), parabola), term.weight));
    slope = tf.add(slope, tf.mul(tf.add(tf.add(log, 1), tf.mul(below, 1 / term.floor)), term.weight * term.slope));
  }
  return { value, slope };
}
