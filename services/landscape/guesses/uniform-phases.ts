// A free field can fill the box with any of its phases, and a random start seldom stays in one that is barely stable.

import { uniformDensity } from '../../energy/uniform.ts';
import { reduce } from '../../functional/reduced.ts';
import { type Problem, product } from '../../model/problem.ts';
import type { Family } from './family.ts';

/** States of one energy are mostly each other's images, and a ring has any number of them. */
const MOST_ALIKE = 2;

function levelsOf(problem: Problem): number[][] {
  if (problem.fields.every(({ mass }) => mass !== undefined)) return [];
  const all = reduce(problem).general?.uniform ?? [];
  const densities = all.map((levels) => uniformDensity(problem, levels));
  const alikeBefore = (at: number): number =>
    densities.slice(0, at).filter((each) => Math.abs(each - densities[at]) < 1e-9).length;
  return all.filter((_, at) => alikeBefore(at) < MOST_ALIKE);
}

export const uniformPhases: Family = {
  propose(problem) {
    if (problem.domain.cell) return [];
    const promise = reduce(problem).wave ? 0.3 : 0.85;
    return levelsOf(problem).map((_, rank) => ({ guess: { kind: 'uniform', rank }, promise: promise * 0.85 ** rank }));
  },
  sketches: (problem, { rank }) =>
    levelsOf(problem)
      .slice(rank, rank + 1)
      .map((levels) => ({
        draw(shape) {
          const size = product(shape);
          return Float64Array.from({ length: levels.length * size }, (_, at) => levels[Math.floor(at / size)]);
        },
      })),
};
