import { InputError } from './errors.ts';
import { readNumber, roundest } from './numbers.ts';
import type { Problem } from './problem.ts';

export const MAX_SWEEP_POINTS = 1000;

/** The problems that a campaign covers, and how many random starts each is owed. */
export interface Scope {
  /** Ascending. Every pair of an epsilon and a mass is one problem. */
  epsilons: number[];
  masses: number[];
  /** With `untilUnseen`, this is the cap. */
  runsEach: number;
  untilUnseen?: number;
  minRuns?: number;
}

function range(key: string, from: number, to: number, step: number): number[] {
  const steps = Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MAX_SWEEP_POINTS)) {
    throw new InputError(
      `${key} must step from ${from} towards ${to} in at most ${MAX_SWEEP_POINTS} values. Write FROM:TO:STEP, such as 0:0.6:0.05.`,
    );
  }
  return Array.from({ length: steps + 1 }, (_, index) => roundest(from + index * step, 1e-9 * Math.abs(step)));
}

/** Expands "0.1,0.2", "0:0.6:0.05" and { from, to, step }. What it cannot read, it leaves for the schema to refuse. */
export function sweptValues(key: string, given: unknown): unknown[] {
  if (Array.isArray(given)) return given.flatMap((each) => sweptValues(key, each));
  if (typeof given === 'object' && given !== null && Object.keys(given).sort().join() === 'from,step,to') {
    const { from, to, step } = given as Record<string, unknown>;
    return sweptValues(key, `${from}:${to}:${step}`);
  }
  if (typeof given !== 'string') return [given];
  // As a list, "0,02" would hold 2, so it can only be a decimal comma.
  const hasDecimalCommas = given.includes(';') || /^([-−+]?(0|\d(?=,\d+e)),\d+(e[+-]?\d+)?(:|$))+$/i.test(given.trim());
  const items = hasDecimalCommas ? given.replaceAll(',', '.').split(';') : given.split(',');
  return items.flatMap((item): unknown[] => {
    const parts = item.split(':').map(readNumber);
    if (parts.includes(undefined)) return [item];
    if (parts.length === 1) return parts;
    const [from, to, step] = parts as number[];
    return range(key, from, to, parts.length === 3 ? step : Number.NaN);
  });
}

/** By epsilon, then by mass. */
export function problemsOf(first: Problem, { epsilons, masses }: Pick<Scope, 'epsilons' | 'masses'>): Problem[] {
  return epsilons.flatMap((epsilon) => masses.map((mass) => ({ ...first, epsilon, mass })));
}

/** The places, in that order, of the problems one step away in epsilon or in mass. */
export function neighboursOf(place: number, { epsilons, masses }: Scope): number[] {
  const column = place % masses.length;
  const inRow = [place - 1, place + 1].filter((_, side) => (side === 0 ? column > 0 : column < masses.length - 1));
  const inColumn = [place - masses.length, place + masses.length].filter(
    (other) => other >= 0 && other < epsilons.length * masses.length,
  );
  return [...inRow, ...inColumn];
}

export function isSweep({ epsilons, masses }: Scope): boolean {
  return epsilons.length * masses.length > 1;
}
