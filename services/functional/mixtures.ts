// Where starts lie among a problem's phases. All values are reduced.

import { Matrix, solve } from 'ml-matrix';
import type { Problem } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import { reduce } from './reduced.ts';

export interface Bounds {
  min: number;
  max: number;
}

/** Some of the phases, and the share of the box that each takes. */
export interface Mixture {
  phases: number[][];
  shares: number[];
}

/** A start may overshoot the phases by this much, as a curved interface does. */
const OVERSHOOT = 0.05;
/** Where the means leave the shares open, this weak a pull makes them even. */
const EVENING = 1e-3;
/** The shares sum to 1, however badly they then meet the means. */
const SUMMING = 1e3;
/** A phase with less of the box than this is left out. */
const LEAST_SHARE = 2e-3;
/** Phases can dissolve about this much of what the lever rule leaves over. */
const MEAN_SLACK = 0.1;
const MOST_PAIRED = 9;

export function hasMass({ fields }: Problem): boolean {
  return fields.some(({ mass }) => mass !== undefined);
}

export function phasesOf(problem: Problem): number[][] {
  return reduce(problem).general?.phases ?? [[-1], [1]];
}

/** The lever rule: the shares that come nearest to the conserved means. Phases that it has no use for are left out. */
export function mixtureOf(problem: Problem, phases: number[][] = phasesOf(problem)): Mixture {
  const rows = reduce(problem).fields.flatMap(({ mass }, field) =>
    mass === undefined ? [] : [[...phases.map((phase) => phase[field]), mass]],
  );
  rows.push([...phases.map(() => SUMMING), SUMMING]);
  rows.push(...phases.map((_, own) => [...phases.map((_, at) => (at === own ? EVENING : 0)), EVENING / phases.length]));
  const [left, right] = [new Matrix(rows.map((row) => row.slice(0, -1))), new Matrix(rows.map((row) => row.slice(-1)))];
  const shares = solve(left, right).to1DArray();
  const least = Math.min(...shares);
  return least < LEAST_SHARE ? mixtureOf(problem, phases.toSpliced(shares.indexOf(least), 1)) : { phases, shares };
}

/** The mixtures of two phases that can make up the conserved means. */
export function pairsOf(problem: Problem): Mixture[] {
  const [phases, { fields }] = [phasesOf(problem).slice(0, MOST_PAIRED), reduce(problem)];
  const meetsMeans = (mixture: Mixture): boolean =>
    stirred(mixture).every((mean, field) => Math.abs(mean - (fields[field].mass ?? mean)) <= MEAN_SLACK);
  return phases
    .flatMap((phase, at) => phases.slice(0, at).map((earlier) => mixtureOf(problem, [earlier, phase])))
    .filter((mixture) => mixture.phases.length === 2 && meetsMeans(mixture));
}

/** The value of each field, were the phases stirred together. */
export function stirred({ phases, shares }: Mixture): number[] {
  const total = shares.reduce((sum, share) => sum + share);
  return phases[0].map((_, field) => phases.reduce((sum, phase, at) => sum + shares[at] * phase[field], 0) / total);
}

/** The means that a random start begins at. A free field's is in a uniform state, in the lever rule's mixture, or in any. */
export function randomMeans(problem: Problem, random: Random): number[] {
  const phases = phasesOf(problem);
  const uniform = reduce(problem).general?.uniform ?? [];
  const { draw } = random.weighted([
    { weight: 1, draw: () => uniform[Math.floor(random.uniform() * uniform.length)] ?? phases[0] },
    { weight: 2, draw: () => stirred(mixtureOf(problem)) },
    { weight: 1, draw: () => stirred({ phases, shares: phases.map(() => -Math.log(1 - random.uniform())) }) },
  ]);
  const drawn = draw();
  return reduce(problem).fields.map(({ mass }, field) => mass ?? drawn[field]);
}

/**
 * For each field, its weights on some independent noises, which give it a variance of 1. Most of the noise leads from
 * phase to phase, so that fields which belong together vary together. A random share is each field's own.
 */
export function randomCouplings(problem: Problem, random: Random): number[][] {
  const phases = phasesOf(problem);
  const middle = stirred({ phases, shares: phases.map(() => 1) });
  const own = 0.1 + 1.5 * random.uniform() ** 2;
  return middle.map((centre, field) => {
    const row = [...phases.map((phase) => phase[field] - centre), ...middle.map((_, at) => (at === field ? own : 0))];
    return row.map((each) => each / Math.hypot(...row));
  });
}

/** For each field, the values that a start keeps to: those of the phases and the mean, and none beyond a fence. */
export function startingBounds(problem: Problem): Bounds[] {
  const { fields, general } = reduce(problem);
  return fields.map(({ mass = 0 }, field) => ({
    min: Math.max(Math.min(-1, mass) - OVERSHOOT, general?.fence?.[field].min ?? Number.NEGATIVE_INFINITY),
    max: Math.min(Math.max(1, mass) + OVERSHOOT, general?.fence?.[field].max ?? Number.POSITIVE_INFINITY),
  }));
}

/** In place, for fields that lie end to end. */
export function confine(values: Float64Array, bounds: readonly Bounds[]): Float64Array {
  const size = values.length / bounds.length;
  for (const [field, { min, max }] of bounds.entries())
    for (let at = field * size; at < (field + 1) * size; at++) values[at] = Math.min(max, Math.max(min, values[at]));
  return values;
}
