import { meanOf, rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { findRoot } from '../../model/find-root.ts';
import type { Problem } from '../../model/problem.ts';

const BINS_A_WIDTH = 8;
/** This many widths beyond all of a field, an interface leaves it in one phase. */
const TAIL = 8;

/**
 * The two phases, with the high one where `depth` is large. That is a length, such as the distance from an interface,
 * and the interface is moved to the depth that gives this mean: the lever rule. With `room`, each point counts by that.
 */
export function separated(
  problem: Problem,
  depth: Float64Array,
  mean: number = reduce(problem).mass,
  room?: Float64Array,
): Float64Array {
  const width = Math.SQRT2 * reduce(problem).width;
  const { min, max } = rangeOf(depth);
  const bin = width / BINS_A_WIDTH;
  const shares = new Float64Array(Math.round((max - min) / bin) + 1);
  const total = room ? room.length * meanOf(room) : depth.length;
  for (let at = 0; at < depth.length; at++) shares[Math.round((depth[at] - min) / bin)] += (room?.[at] ?? 1) / total;
  const shortfall = (level: number): number =>
    shares.reduce((rest, share, at) => rest - share * Math.tanh((min + at * bin - level) / width), mean);
  const level = findRoot(shortfall, min - TAIL * width, max + TAIL * width);
  return depth.map((each) => Math.tanh((each - level) / width));
}

/** The lever rule would leave no pattern at a mean further out, though a crystal can have one there. */
export const FURTHEST_MEAN = 0.8;
