// The least values of a cost over all wave numbers, in any units.

export type Curve = (k: number) => number;

function geometric(from: number, decades: number, each: number): number[] {
  return Array.from({ length: decades * each + 1 }, (_, at) => from * 10 ** (at / each));
}

/** No round number is among them, since a typed symbol may be 0/0 there. */
export const WAVE_NUMBERS: readonly number[] = geometric(1.0371e-11, 24, 5);
const FINE = { decades: 2, each: 50 };

export interface Dip {
  k: number;
  cost: number;
  /** k² times the second derivative in k. */
  sharpness: number;
}

export interface Dips {
  /** Local minima that cost less than the longest waves do, by ascending wave number. */
  dips: Dip[];
  /** The lowest cost, where it has one. */
  least: number;
  /** Where the cost falls without bound, if it does. */
  fall?: 'long' | 'short';
  /** Whether it rises without bound for long waves. */
  repelsLong: boolean;
}

function refined(curve: Curve, from: number, to: number): Dip {
  let [low, high] = [from, to];
  while (high - low > 1e-9 * high) {
    const [middle, step] = [(low + high) / 2, (high - low) / 50];
    if (curve(middle - step) < curve(middle + step)) high = middle + step;
    else low = middle - step;
  }
  const [k, cost] = [low, curve(low)];
  return { k, cost, sharpness: (curve(k * (1 - 1e-4)) + curve(k * (1 + 1e-4)) - 2 * cost) / 1e-8 };
}

export function dipsOf(curve: Curve): Dips {
  const costs = WAVE_NUMBERS.map(curve).map((cost) => (Number.isNaN(cost) ? Number.POSITIVE_INFINITY : cost));
  const [least, longest, last] = [Math.min(...costs), costs.find(Number.isFinite) ?? 0, costs.length - 1];
  const grows = (end: number, inner: number): boolean => Math.abs(costs[end]) > 1.5 * Math.abs(costs[inner]);
  const plain = { dips: [], least, repelsLong: longest > 0 && grows(0, 5) };
  if (costs[last] < 0 && grows(last, last - 5)) return { ...plain, fall: 'short' };
  if (longest < 0 && grows(0, 5)) return { ...plain, fall: 'long' };
  const isLow = (cost: number): boolean => cost < longest - 1e-4 * Math.abs(cost);
  const waves = geometric(WAVE_NUMBERS[costs.indexOf(least)] / 10.3, FINE.decades, FINE.each);
  const fine = isLow(least) ? waves.map(curve) : [];
  const dips = fine
    .flatMap((cost, at) =>
      cost < fine[at - 1] && cost <= fine[at + 1] ? [refined(curve, waves[at - 1], waves[at + 1])] : [],
    )
    .filter(({ cost }) => isLow(cost));
  return { ...plain, dips, least: Math.min(least, ...dips.map(({ cost }) => cost)) };
}

/** The wave number beyond which the cost stays above `level`, if there is one. */
export function lastCrossing(curve: Curve, level: number): number | undefined {
  const at = WAVE_NUMBERS.findLastIndex((k) => curve(k) <= level);
  if (at < 0 || at === WAVE_NUMBERS.length - 1) return undefined;
  let [low, high] = [WAVE_NUMBERS[at], WAVE_NUMBERS[at + 1]];
  while (high - low > 1e-9 * high)
    if (curve((low + high) / 2) <= level) low = (low + high) / 2;
    else high = (low + high) / 2;
  return low;
}
