// Affine maps of a state's fields into each other, such as an exchange, a change of sign or a turn.

import { inverse, Matrix } from 'ml-matrix';
import { product, type Samples } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';
import { slicesOf } from './components.ts';

/** A row for each new field, end to end: a factor for each old field, and then a constant. */
export type Mixing = number[];

export function fieldCountOf({ length }: Mixing): number {
  return Math.floor(Math.sqrt(length));
}

export function rowsOf(mixing: Mixing): number[][] {
  const count = fieldCountOf(mixing);
  return Array.from({ length: count }, (_, row) => mixing.slice(row * (count + 1), (row + 1) * (count + 1)));
}

/** Field i becomes factors[i] times itself, plus constants[i]. */
export function scaling(factors: readonly number[], constants: readonly number[] = []): Mixing {
  return factors.flatMap((factor, row) => [...factors.map((_, at) => (at === row ? factor : 0)), constants[row] ?? 0]);
}

export function unmixed(count: number): Mixing {
  return scaling(new Array(count).fill(1));
}

/** Each in turn, from the first. */
export function chained(...mixings: Mixing[]): Mixing {
  return mixings.reduce((first, second) => {
    const count = fieldCountOf(first);
    return second.map((own, at) => {
      const column = at % (count + 1);
      let sum = column === count ? own : 0;
      for (let via = 0; via < count; via++) sum += second[at - column + via] * first[via * (count + 1) + column];
      return sum;
    });
  });
}

export function undone(mixing: Mixing): Mixing {
  const rows = rowsOf(mixing);
  const square = new Matrix([...rows, [...rows.map(() => 0), 1]]);
  return inverse(square).to1DArray().slice(0, mixing.length);
}

/** Equal for lists that differ only by rounding. */
export function keyOf(numbers: readonly number[]): string {
  return numbers.map((each) => Math.round(each * 1e7 + 0.123)).join();
}

/** It may have fewer rows than there are fields. */
export function mixedBy<Given extends Samples>(field: Given, rows: readonly number[][]): Given {
  const size = product(field.shape);
  const sources = slicesOf(field.values, field.values.length / size);
  const values = allocate(rows.length * size);
  for (const [index, out] of slicesOf(values, rows.length).entries()) {
    out.fill(rows[index][sources.length]);
    for (const [from, source] of sources.entries()) {
      const factor = rows[index][from];
      if (factor !== 0) for (let at = 0; at < size; at++) out[at] += factor * source[at];
    }
  }
  return { ...field, values };
}
