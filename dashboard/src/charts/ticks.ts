import { tick } from '../text.ts';

export { logarithmicTicks, roundTicks } from '../../../services/pictures/axis.ts';

/** Whether a logarithmic axis both can show values in this range, and is needed to tell the low ones apart. */
export function suitsLogarithm(least: number, most: number): boolean {
  return least > 0 && most > 3 * least;
}

/** Room for the longest of these on the left of a chart. */
export function labelWidth(ticks: readonly number[]): number {
  return Math.max(52, 12 + 7.2 * Math.max(...ticks.map((value) => tick(value).length)));
}
