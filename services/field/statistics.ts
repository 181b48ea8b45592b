export function meanOf(values: Float64Array): number {
  // Four sums, so that each addition need not wait for the last.
  let [a, b, c, d] = [0, 0, 0, 0];
  let at = 0;
  for (; at + 3 < values.length; at += 4) {
    a += values[at];
    b += values[at + 1];
    c += values[at + 2];
    d += values[at + 3];
  }
  for (; at < values.length; at++) a += values[at];
  return (a + b + c + d) / values.length;
}

export function setMean(values: Float64Array, mean: number): void {
  const change = mean - meanOf(values);
  for (let at = 0; at < values.length; at++) values[at] += change;
}

/** The root mean square about the mean. */
export function spreadOf(values: Float64Array): number {
  const mean = meanOf(values);
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += (values[at] - mean) ** 2;
  return Math.sqrt(sum / values.length);
}

export function rangeOf(values: Float64Array): { min: number; max: number } {
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  return { min, max };
}

/** The root-mean-square and the largest difference between two fields on one grid. */
export function differenceNorms(a: Float64Array, b: Float64Array): { l2: number; max: number } {
  let squares = 0;
  let max = 0;
  for (let at = 0; at < a.length; at++) {
    const gap = Math.abs(a[at] - b[at]);
    squares += gap * gap;
    if (gap > max) max = gap;
  }
  return { l2: Math.sqrt(squares / a.length), max };
}

/** A field that reaches this far to both sides of zero has separated phases, and one that stops at `WEAK` has not. */
export const SEPARATED = 0.5;
const WEAK = 0.4;

/** Zero for separated phases, and the middle of a weak pattern. It passes from one to the other without a jump. */
export function levelBetween(min: number, max: number): number {
  const weakness = (SEPARATED - Math.min(-min, max)) / (SEPARATED - WEAK);
  return weakness <= 0 ? 0 : (Math.min(1, weakness) * (min + max)) / 2;
}

export function interfaceLevel(values: Float64Array): number {
  const { min, max } = rangeOf(values);
  return levelBetween(min, max);
}

export function largestSize(values: Float64Array): number {
  const { min, max } = rangeOf(values);
  return Math.max(max, -min);
}
