import { type Following, followWords } from './continuation.ts';
import type { OwnStartNote } from './own-start.ts';
import { type Problem, product, valuesOf, withValues } from './problem.ts';
import { type Goal, goalWords, sourceOf } from './transitions.ts';
import { domainValue, withDomainValue } from './walls.ts';

export const MAX_SWEEP_POINTS = 1000;

export interface SweepAxis {
  name: string;
  /** Ascending. */
  values: number[];
}

/** The problems that a campaign covers, which are every combination of these values, and the runs that each is owed. */
export interface Scope {
  /** Ascending. Empty if the functional has no such parameter. */
  epsilons: number[];
  masses: number[];
  /** The other parameters that take several values. Absent if none does. */
  swept?: SweepAxis[];
  /** With `untilUnseen`, this is the cap. */
  runsEach: number;
  /** Set if some of those runs are guesses. Otherwise all are random. */
  starts?: 'mixed';
  /** Each is one more run for each problem. Absent if there are none. */
  ownStarts?: OwnStartNote[];
  untilUnseen?: number;
  minRuns?: number;
  /** The runs that hop from its lowest states, once the others have ended. */
  hopsEach?: number;
  /** Of those, how many had been asked for before the latest `deepen`. */
  earlierHops?: number;
  goal?: Goal;
  following?: Following;
}

export type Sweep = Pick<Scope, 'epsilons' | 'masses' | 'swept'>;

/** The mass comes last. */
export function axesOf({ epsilons, masses, swept = [] }: Sweep): SweepAxis[] {
  const axes = [{ name: 'epsilon', values: epsilons }, ...swept, { name: 'mass', values: masses }];
  return axes.filter(({ values }) => values.length > 0);
}

/** The reverse of `axesOf`. */
export function sweepAlong(axes: readonly SweepAxis[]): Sweep {
  const valuesOf = (wanted: string): number[] => axes.find(({ name }) => name === wanted)?.values ?? [];
  const swept = axes.filter(({ name, values }) => values.length > 1 && !['epsilon', 'mass'].includes(name));
  return { epsilons: valuesOf('epsilon'), masses: valuesOf('mass'), ...(swept.length > 0 && { swept }) };
}

/** Every combination of the axes' values, the last axis fastest. */
export function pointsOf(axes: readonly SweepAxis[]): Record<string, number>[] {
  return axes.reduce<Record<string, number>[]>(
    (points, { name, values }) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** A name that is no parameter or mean is a number of the domain, such as a side. */
export function problemAt(first: Problem, point: Record<string, number>): Problem {
  const isOwn = ([name]: [string, number]): boolean =>
    Object.hasOwn(valuesOf(first), name) || domainValue(first, name) === undefined;
  return Object.entries(point)
    .filter((entry) => !isOwn(entry))
    .reduce(
      (problem, [name, value]) => withDomainValue(problem, name, value),
      withValues(first, Object.fromEntries(Object.entries(point).filter(isOwn))),
    );
}

export function problemsOf(first: Problem, sweep: Sweep): Problem[] {
  return pointsOf(axesOf(sweep)).map((point) => problemAt(first, point));
}

export function problemCount(sweep: Sweep): number {
  return product(axesOf(sweep).map(({ values }) => values.length));
}

/** The places, in that order, of the problems one step away along any axis. */
export function neighboursOf(place: number, sweep: Sweep): number[] {
  let stride = 1;
  return axesOf(sweep)
    .reverse()
    .flatMap(({ values }) => {
      const index = Math.floor(place / stride) % values.length;
      const places = [-1, 1].filter((step) => values[index + step] !== undefined).map((step) => place + step * stride);
      stride *= values.length;
      return places;
    });
}

/** Whether it only sets out from states that the catalog had, and so has no random starts. */
export function isSearch({ goal, following }: Scope): boolean {
  return following !== undefined || (goal !== undefined && sourceOf(goal) !== undefined);
}

/** The command that repeats such a campaign. */
export function searchWords({ goal, following }: Scope, seed: number): string {
  return following ? followWords(following) : `${goalWords(goal as Goal)} --seed ${seed}`;
}

export function isSweep(sweep: Sweep): boolean {
  return problemCount(sweep) > 1;
}
