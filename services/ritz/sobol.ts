import type { Random } from '../model/random.ts';

const BITS = 32;

/** Joe and Kuo's primitive polynomials (inner coefficients) and first direction numbers, from axis 1. */
const AXES = [
  { polynomial: 0, first: [1] },
  { polynomial: 1, first: [1, 3] },
  { polynomial: 1, first: [1, 3, 1] },
  { polynomial: 2, first: [1, 1, 1] },
  { polynomial: 1, first: [1, 1, 3, 3] },
  { polynomial: 4, first: [1, 3, 5, 13] },
  { polynomial: 2, first: [1, 1, 5, 5, 17] },
];

function directionNumbers(axis: number): Int32Array {
  const numbers = new Int32Array(BITS);
  if (axis === 0) return numbers.map((_, bit) => 1 << (BITS - 1 - bit));
  const { polynomial, first } = AXES[axis - 1];
  const degree = first.length;
  for (let bit = 0; bit < BITS; bit++) {
    if (bit < degree) {
      numbers[bit] = first[bit] << (BITS - 1 - bit);
      continue;
    }
    numbers[bit] = numbers[bit - degree] ^ (numbers[bit - degree] >>> degree);
    for (let back = 1; back < degree; back++) {
      if ((polynomial >> (degree - 1 - back)) & 1) numbers[bit] ^= numbers[bit - back];
    }
  }
  return numbers;
}

/** Matoušek's scramble: each digit is added to a random set of the digits after it. */
function scramble(numbers: Int32Array, random: Random): Int32Array {
  const columns = numbers.map((_, digit) => (random.bits32() | (1 << (BITS - 1))) >>> digit);
  return numbers.map((number) => columns.reduce((sum, column, digit) => (number << digit < 0 ? sum ^ column : sum), 0));
}

/** An endless scrambled and shifted Sobol sequence in the unit box. */
export class Sobol {
  readonly directions: Int32Array[];
  /** The next point. */
  readonly state: Int32Array;
  private drawn = 0;

  constructor(dim: number, random: Random) {
    this.directions = Array.from({ length: dim }, (_, axis) => scramble(directionNumbers(axis), random));
    this.state = Int32Array.from(this.directions, () => random.bits32());
  }

  /** Writes the next `count` points axis by axis, each axis `stride` after the last. */
  fill(out: Float64Array, count: number, stride: number = count): void {
    for (const [axis, directions] of this.directions.entries()) {
      let state = this.state[axis];
      for (let point = 0, index = this.drawn; point < count; point++) {
        out[axis * stride + point] = (state >>> 0) * 2 ** -BITS;
        index = (index + 1) | 0;
        state ^= directions[(BITS - 1 - Math.clz32(index & -index)) & (BITS - 1)];
      }
      this.state[axis] = state;
    }
    this.drawn = (this.drawn + count) | 0;
  }
}
