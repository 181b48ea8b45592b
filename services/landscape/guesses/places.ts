// Where in the box a sketch is drawn.

import { sumOverAxes } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { firstSample, type Problem, wallsOf } from '../../model/problem.ts';

/** Steps that never fall in with a pattern's period: the fractional parts of the roots of primes. */
const STEPS = [2, 3, 5, 7].map((prime) => Math.sqrt(prime) % 1);

/** Shifts to try, in sides of the box, along its periodic axes. Unless the energy depends on position, one will do. */
export function shiftsOf(problem: Problem, count: number): number[][] {
  return Array.from({ length: reduce(problem).general?.isHomogeneous === false ? count : 1 }, (_, turn) =>
    problem.domain.lengths.map((_, axis) => (wallsOf(problem)?.[axis] ? 0 : (turn * STEPS[axis]) % 1)),
  );
}

/** Longest first. Of axes that are alike, one is kept. */
export function distinctAxes(problem: Problem): number[] {
  const { lengths } = problem.domain;
  const kinds = lengths.map((length, axis) =>
    reduce(problem).hasSections ? `${length} ${wallsOf(problem)?.[axis]}` : String(axis),
  );
  return [...kinds.keys()]
    .filter((axis) => kinds.indexOf(kinds[axis]) === axis)
    .sort((a, b) => lengths[b] - lengths[a]);
}

/** From a centre in sides of the box, along one axis, and by the shorter way round. */
export function gapFrom(
  problem: Problem,
  centre: readonly number[],
  shape: number[],
  axis: number,
  index: number,
): number {
  const walls = wallsOf(problem);
  const gap = (index + firstSample({ walls }, axis)) / shape[axis] - centre[axis];
  return (walls?.[axis] ? gap : gap - Math.round(gap)) * problem.domain.lengths[axis];
}

/** Of each sample from the centre, counting only these axes. */
export function distancesFrom(
  problem: Problem,
  centre: readonly number[],
  axes: readonly number[],
  shape: number[],
): Float64Array {
  return sumOverAxes(shape, (axis, index) =>
    axes.includes(axis) ? gapFrom(problem, centre, shape, axis, index) ** 2 : 0,
  ).map(Math.sqrt);
}
