import { tick } from '../text.ts';

export { roundTicks } from '../../../services/pictures/axis.ts';

/** Values such as 0.02, 0.05 and 0.1 that span `low` to `high`, both positive. */
export function logarithmicTicks(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => 10 ** (first + index));
  const ticks = powers.flatMap((power) => (powers.length > 4 ? [1] : [1, 2, 3, 5]).map((digit) => digit * power));
  return ticks.slice(
    ticks.findLastIndex((each) => each <= low),
    ticks.findIndex((each) => each >= high) + 1,
  );
}

/** Whether a logarithmic axis both can show values in this range, and is needed to tell the low ones apart. */
export function suitsLogarithm(least: number, most: number): boolean {
  return least > 0 && most > 3 * least;
}

/** Room for the longest of these on the left of a chart. */
export function labelWidth(ticks: readonly number[]): number {
  return Math.max(52, 12 + 7.2 * Math.max(...ticks.map((value) => tick(value).length)));
}
