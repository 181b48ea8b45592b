import * as tf from '@tensorflow/tfjs-core';
import type { Sobol } from '../sobol.ts';
import type { Store } from './store.ts';

type Tensor = tf.Tensor;

const INDEX_DIGITS = 32;
/** As many binary digits of a coordinate as float32 holds. */
const DIGITS = 24;

function parity(whole: Tensor): Tensor {
  return tf.sub(whole, tf.mul(tf.floor(tf.mul(whole, 0.5)), 2));
}

/**
 * Each member's own Sobol sequence, drawn on the device. The backends share no XOR, but a point's digits are a matrix
 * times its index's digits, modulo 2, and float32 is exact on such small whole numbers.
 */
export class DeviceSobol {
  private readonly rows: Tensor;
  private readonly generators: Tensor;
  private readonly shifts: Tensor;
  private readonly placeValues: Tensor;
  private drawn = 0;

  /** Nothing has been drawn from `sequences`. */
  constructor(
    store: Store,
    sequences: Sobol[],
    private readonly count: number,
  ) {
    const dim = sequences[0].state.length;
    const writeDigits = (out: Float32Array, start: number, number: number): void => {
      for (let digit = 0; digit < DIGITS; digit++) out[start + digit] = (number >>> (31 - digit)) & 1;
    };
    this.rows = store.constant([count, 1], (part) => part.set(part.map((_, row) => row)));
    this.generators = store.constant([INDEX_DIGITS, dim * DIGITS], (part, member) => {
      for (const [axis, directions] of sequences[member].directions.entries()) {
        // The sequence runs in Gray code, where each digit of the index sets two directions.
        for (const [digit, direction] of directions.entries())
          writeDigits(part, (digit * dim + axis) * DIGITS, direction ^ (directions[digit - 1] ?? 0));
      }
    });
    this.shifts = store.constant([1, dim * DIGITS], (part, member) => {
      for (const [axis, shift] of sequences[member].state.entries()) writeDigits(part, axis * DIGITS, shift);
    });
    this.placeValues = store.constant([dim * DIGITS, dim], (part) => {
      for (let at = 0; at < dim * DIGITS; at++) part[at * dim + Math.floor(at / DIGITS)] = 2 ** -(1 + (at % DIGITS));
    });
  }

  /** The next points, a row for each. */
  next(): Tensor {
    const positions = tf.tidy(() => {
      const digits = parity(tf.add(tf.matMul(this.indexDigits(), this.generators), this.shifts));
      return tf.matMul(digits, this.placeValues);
    });
    this.drawn = (this.drawn + this.count) % 2 ** INDEX_DIGITS;
    return positions;
  }

  /** An index can pass what float32 holds. But a high digit flips at most once in a batch, so a short period serves. */
  private indexDigits(): Tensor {
    const longest = 2 ** Math.ceil(Math.log2(this.count));
    const periods = Array.from({ length: INDEX_DIGITS }, (_, digit) => Math.min(2 ** digit, longest));
    const offsets = periods.map((period, digit) => {
      const untilFlip = 2 ** digit - (this.drawn % 2 ** digit);
      return period * (1 + ((this.drawn >>> digit) & 1)) - Math.min(untilFlip, period);
    });
    const rates = periods.map((period) => 1 / period);
    return parity(tf.floor(tf.mul(tf.add(this.rows, offsets), rates)));
  }
}
