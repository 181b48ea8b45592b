import type { Problem } from '../model/problem.ts';
import { isConfined } from '../model/walls.ts';
import { reduce } from './reduced.ts';

/** Only an energy with a length of its own makes patterns that can have defects. A relaxed cell's are perfect crystals, and beside real walls a state is named by what touches them. */
export function hasPatterns(problem: Problem): boolean {
  return Boolean(reduce(problem).wave) && !problem.domain.cell && !isConfined(problem);
}
