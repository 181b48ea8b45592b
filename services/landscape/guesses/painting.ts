// From shapes to fields, for any number of phases. A shape is a depth at each point, such as the distance from an interface.

import { slicesOf } from '../../field/components.ts';
import { meanOf } from '../../field/statistics.ts';
import { hasMass, type Mixture, mixtureOf, pairsOf, phasesOf } from '../../functional/mixtures.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import { allocate, combine } from '../../native/vectors.ts';
import { separated } from './phases.ts';

/** Reduced samples of every field. */
export type Painter = (depth: Float64Array) => Float64Array;

const MOST_ORDERS = 6;
/** A phase may surround the others if it has this share of the room that the largest has. */
const SURROUNDING = 0.6;
/** The lever rule would leave no pattern with less of a phase, though a crystal can do with less. */
const LEAST_SHARE = 0.1;
/** Where no mean says how large a pattern's domains are. It suits spots, and layers soon even out. */
const FREE_SHARE = 0.4;

/** Every field from one sketch, which is −1 in the phase `low` and 1 in the phase `high`. */
export function lifted(sketch: Float64Array, low: readonly number[], high: readonly number[]): Float64Array {
  const values = allocate(low.length * sketch.length);
  for (const [field, own] of slicesOf(values, low.length).entries())
    own.set(sketch.map((each) => low[field] + ((1 + each) / 2) * (high[field] - low[field])));
  return values;
}

/** Each phase in turn takes its share from the room that is left, where its depth is greatest. The last takes the rest. */
export function carved(problem: Problem, { phases, shares }: Mixture, depths: readonly Float64Array[]): Float64Array {
  const room = allocate(depths[0].length).fill(1);
  const values = allocate(phases[0].length * room.length);
  for (const [turn, phase] of phases.entries()) {
    const mean = Math.min(0.999, (2 * shares[turn]) / meanOf(room) - 1);
    const inside = turn < phases.length - 1 ? separated(problem, depths[turn], mean, room) : undefined;
    const taken = room.map((left, at) => (inside ? (left * (1 + inside[at])) / 2 : left));
    for (const [field, own] of slicesOf(values, phase.length).entries())
      combine([own], [own, taken], [1, phase[field]]);
    combine([room], [room, taken], [1, -1]);
  }
  return values;
}

export function reordered({ phases, shares }: Mixture, order: readonly number[]): Mixture {
  return { phases: order.map((at) => phases[at]), shares: order.map((at) => shares[at]) };
}

/** A few orders of the phases, each with a large one last, and with each of the others first. */
export function ordersOf(mixture: Mixture): Mixture[] {
  const { shares } = mixture;
  const bySize = [...shares.keys()].sort((a, b) => shares[a] - shares[b]);
  return bySize
    .filter((at) => shares[at] >= SURROUNDING * Math.max(...shares))
    .reverse()
    .flatMap((last) => {
      const rest = bySize.filter((at) => at !== last);
      return rest.map((_, first) => reordered(mixture, [...rest.slice(first), ...rest.slice(0, first), last]));
    })
    .slice(0, MOST_ORDERS);
}

/** The mixtures that a periodic pattern may be made of, with the phase of its domains first. */
export function patternMixtures(problem: Problem): Mixture[] {
  const [whole, pairs] = [mixtureOf(problem), pairsOf(problem)];
  if (pairs.length === 0 && whole.phases.length > 2) return ordersOf(whole);
  const [nearest] = whole.phases;
  const beyond = { phases: [phasesOf(problem).find((phase) => phase !== nearest) ?? nearest, nearest], shares: [0, 1] };
  return (pairs.length > 0 ? pairs : [whole.phases.length === 2 ? whole : beyond])
    .flatMap(ordersOf)
    .slice(0, MOST_ORDERS)
    .map(({ phases, shares: [own] }) => {
      const share = hasMass(problem) ? Math.max(LEAST_SHARE, own) : FREE_SHARE;
      return { phases, shares: [share, 1 - share] };
    });
}

/** The ways to fill a pattern's domains, which lie where its depth is large. Further phases form shells. */
export function paintersOf(problem: Problem): Painter[] | undefined {
  if (!reduce(problem).general) return undefined;
  return patternMixtures(problem).map(
    (mixture) => (depth) =>
      carved(
        problem,
        mixture,
        mixture.phases.map(() => depth),
      ),
  );
}
