import { digitsOf } from '../input/numbers.ts';

/** At most `most` of the values, spread so that no row length lines them up. */
export function thinned(values: Float64Array, most: number): Float64Array {
  if (values.length <= most) return values;
  const GOLDEN = (Math.sqrt(5) - 1) / 2;
  return new Float64Array(most).map((_, at) => values[Math.floor(((at * GOLDEN) % 1) * values.length)]);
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
