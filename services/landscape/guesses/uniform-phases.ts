// A free field can fill the box with any of its phases, and a random start seldom stays in one that is barely stable.

import { reduce } from '../../functional/reduced.ts';
import { type Problem, product } from '../../model/problem.ts';
import type { Family } from './family.ts';

function levelsOf(problem: Problem): number[][] {
  return problem.fields.some(({ mass }) => mass === undefined) ? (reduce(problem).general?.uniform ?? []) : [];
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
