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
