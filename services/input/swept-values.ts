import { InputError } from '../model/errors.ts';
import { MAX_SWEEP_POINTS } from '../model/sweep.ts';
import { readNumber, roundest } from './numbers.ts';

function range(key: string, from: number, to: number, step: number): number[] {
  const steps = Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MAX_SWEEP_POINTS)) {
    throw new InputError(
      `${key} must step from ${from} towards ${to} in at most ${MAX_SWEEP_POINTS} values. Write FROM:TO:STEP, such as 0:0.6:0.05.`,
    );
  }
  return Array.from({ length: steps + 1 }, (_, index) => roundest(from + index * step, 1e-9 * Math.abs(step)));
}

/** Counts as it goes, so that a long list of ranges is refused before it fills the memory. */
function joined<Item>(key: string, items: readonly Item[], expand: (item: Item) => unknown[]): unknown[] {
  const values = new Set<unknown>();
  for (const item of items) {
    for (const value of expand(item)) values.add(value);
    if (values.size > MAX_SWEEP_POINTS)
      throw new InputError(`${key} has more than ${MAX_SWEEP_POINTS} values, which is the limit. Take fewer values.`);
  }
  return [...values];
}

/** Adding 0 turns −0 into 0, so that both name one problem. */
export function ascending(values: readonly number[]): number[] {
  return [...new Set(values.map((value) => value + 0))].sort((a, b) => a - b);
}

/** Expands "0.1,0.2", "0:0.6:0.05" and { from, to, step }. What it cannot read, it leaves for the schema to refuse. */
export function sweptValues(key: string, given: unknown): unknown[] {
  if (Array.isArray(given)) return joined(key, given, (each) => sweptValues(key, each));
  if (typeof given === 'object' && given !== null && Object.keys(given).sort().join() === 'from,step,to') {
    const { from, to, step } = given as Record<string, unknown>;
    return sweptValues(key, `${from}:${to}:${step}`);
  }
  if (typeof given !== 'string') return [given];
  // As a list, "0,02" would hold 2, so it can only be a decimal comma.
  const hasDecimalCommas = given.includes(';') || /^([-−+]?(0|\d(?=,\d+e)),\d+(e[+-]?\d+)?(:|$))+$/i.test(given.trim());
  const items = hasDecimalCommas ? given.replaceAll(',', '.').split(';') : given.split(',');
  return joined(key, items, (item): unknown[] => {
    const parts = item.split(':').map(readNumber);
    if (parts.includes(undefined)) return [item];
    if (parts.length === 1) return parts;
    const [from, to, step] = parts as number[];
    return range(key, from, to, parts.length === 3 ? step : Number.NaN);
  });
}
