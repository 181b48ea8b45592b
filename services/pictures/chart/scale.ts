import { logarithmicTicks, roundTicks } from '../axis.ts';
import type { ChartAxis } from './chart.ts';

export interface Scale {
  ticks: number[];
  labels: string[];
  /** From a value to its share of the axis, and back. */
  shareOf(value: number): number;
  valueAt(share: number): number;
}

/** With as many digits as tell them apart. */
function labelsOf(ticks: readonly number[]): string[] {
  const written = (digits: number): string[] =>
    ticks.map((value) => {
      const rounded = Number(value.toPrecision(digits));
      const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
      return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
    });
  return written(new Set(written(6)).size === ticks.length ? 6 : 12);
}

/** A `tight` axis ends at its values, and any other at round ones. */
export function scaleOf(axis: ChartAxis, values: readonly number[], steps: number, isTight: boolean): Scale {
  const { isLogarithmic, isCount } = axis;
  const least = values.reduce((low, value) => Math.min(low, value), isCount ? 0 : (values[0] ?? 0));
  const most = values.reduce((high, value) => Math.max(high, value), isCount ? 1 : least);
  // Values that differ only by rounding are one.
  const [from, to] = axis.range ?? [least, most - least > 1e-11 * Math.abs(most) ? most : least];
  const round = isLogarithmic
    ? logarithmicTicks(from, to)
    : roundTicks(from, to, isCount ? Math.min(steps, to - from) : steps).filter((each) => each >= 0 || from < 0);
  const [low, high] = (axis.range || isTight) && to > from ? [from, to] : [round[0], round[round.length - 1]];
  const [warp, unwarp] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const span = warp(high) - warp(low) || 1;
  const shareOf = (value: number): number => (warp(value) - warp(low)) / span;
  const ticks = round.filter((value) => Math.abs(shareOf(value) - 0.5) <= 0.5 + 1e-9);
  return { ticks, labels: labelsOf(ticks), shareOf, valueAt: (share) => unwarp(warp(low) + share * span) };
}
