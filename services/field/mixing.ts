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

/** Where these rates of change lead after `amount`: the exponential, by its series and then by squaring. */
export function flowed(rates: Mixing, amount: number): Mixing {
  const count = fieldCountOf(rates);
  const reach = Math.abs(amount) * Math.hypot(...rates);
  const squarings = Math.min(60, Math.max(0, Math.ceil(Math.log2(2 * reach))));
  const step = rates.map((each) => (each * amount) / 2 ** squarings);
  const linear = step.map((each, at) => (at % (count + 1) === count ? 0 : each));
  let [sum, term] = [unmixed(count), step];
  for (let order = 2; order < 18; order++) {
    sum = sum.map((each, at) => each + term[at]);
    term = chained(term, linear).map((each) => each / order);
  }
  for (let done = 0; done < squarings; done++) sum = chained(sum, sum);
  return sum;
}

/** Mixings of infinite order would give no end of images. */
const MOST_IMAGES = 48;

/** These rows, and all that products of the mixings make of them. */
export function imagesOf(given: readonly number[][], mixings: readonly Mixing[]): number[][] {
  const rows = new Map(given.map((row) => [keyOf(row), row]));
  for (const row of rows.values())
    for (const image of rows.size < MOST_IMAGES ? mixings.map((mixing) => chained(mixing, row)) : [])
      if (!rows.has(keyOf(image))) rows.set(keyOf(image), image);
  return [...rows.values()];
}
