import { levelsOf } from '../../energy/uniform.ts';
import { reduce } from '../../functional/reduced.ts';
import { steadyLevelsNear } from '../../functional/typed/uniform-states.ts';
import type { Problem } from '../../model/problem.ts';

const SAME_LEVELS = 1e-6;
/** The passes between more minima than this are left to the searches. */
const MOST_PAIRED = 4;

/** The reduced levels of the steady uniform fields: the minima, and then the passes and summits between them. */
export function steadyLevelsOf(problem: Problem): number[][] {
  const { general } = reduce(problem);
  if (!general) return [levelsOf(problem)];
  const minima = general.uniform.slice(0, MOST_PAIRED);
  const midpoints = minima.flatMap((first, place) =>
    minima.slice(0, place).map((second) => first.map((level, at) => (level + second[at]) / 2)),
  );
  const others = [...midpoints, levelsOf(problem)].map((start) => steadyLevelsNear(problem, start));
  const all = [...general.uniform, ...others.filter((levels) => levels !== undefined)];
  const isSame = (a: number[], b: number[]): boolean => a.every((level, at) => Math.abs(level - b[at]) < SAME_LEVELS);
  return all.filter((levels, place) => all.findIndex((each) => isSame(each, levels)) === place);
}
