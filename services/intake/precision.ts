import { digitsOf } from '../input/numbers.ts';

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** At most `most` of the indexes below `count`, spread so that no row length lines them up. */
export function spreadIndexes(count: number, most: number): number[] {
  return Array.from({ length: Math.min(count, most) }, (_, at) =>
    count <= most ? at : Math.floor(((at * GOLDEN) % 1) * count),
  );
}

export function thinned(values: Float64Array, most: number): Float64Array {
  return values.length <= most ? values : Float64Array.from(spreadIndexes(values.length, most), (at) => values[at]);
}

/** The step in which the largest values were stored: by their printed digits, or by single or double precision. */
export function quantumOf(values: Float64Array): number {
  const sample = thinned(values, 256);
  const largest = sample.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  const lastPlace = (value: number): number => 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digitsOf(value));
  const large = sample.filter((value) => Math.abs(value) > largest / 10);
  const printed = large.reduce((least, value) => Math.min(least, lastPlace(value)), largest);
  const digits = large.reduce((most, value) => Math.max(most, digitsOf(value)), 1);
  // With a fixed count of significant digits, the largest values are the coarsest.
  const coarsest = Math.max(printed, 10 ** (Math.floor(Math.log10(largest)) + 1 - digits));
  const isSingle = sample.every((value) => Math.fround(value) === value);
  return Math.max(coarsest, largest * (isSingle ? 2 ** -23 : 2 ** -50));
}
