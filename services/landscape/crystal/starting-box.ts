import { LONGEST_DRAWN_SIDE } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import { fixedIn, type Problem } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import type { RunSettings } from '../../model/settings.ts';
import { inner, smallVectors } from './metric.ts';

/** Under a free cell, this share of the runs draw each side by itself. The others start in a box that fits the leading wave. */
const IRREGULAR_SHARE = 0.25;

/** In leading waves. A crystal forms most readily where many waves of that length fit the box at once. */
function drawSides({ dim, cell }: Problem, random: Random): number[] {
  if (cell === 'free' && random.uniform() < IRREGULAR_SHARE)
    return Array.from({ length: dim }, () => 1 + (LONGEST_DRAWN_SIDE - 1) * random.uniform());
  // A cube holds waves at 60° to each other, but no square does.
  if (dim === 2 && random.uniform() < 0.5) return [(random.uniform() < 0.5 ? 2 : 4) / Math.sqrt(3), 2];
  const squares = smallVectors(dim, LONGEST_DRAWN_SIDE).map((periods) => inner(periods, periods));
  // A simple crystal forms in almost any box, and an intricate one only where it has many waves to choose from.
  const stars = [...new Set(squares)]
    .filter((square) => square > 0 && square < LONGEST_DRAWN_SIDE ** 2)
    .map((square) => ({ square, weight: squares.filter((each) => each === square).length ** 2 }));
  return Array(dim).fill(Math.sqrt(random.weighted(stars).square));
}

/** The fixed box that a random start is made in. Under a relaxed cell, that is the campaign's own or one that the seed draws. */
export function startingProblem(problem: Problem, { startingLengths }: RunSettings, seed: number): Problem {
  if (!problem.cell) return problem;
  const wavelength = (2 * Math.PI) / Number(reduce(problem).wave);
  return fixedIn(
    problem,
    startingLengths ?? drawSides(problem, new Random(seed, 'box')).map((side) => side * wavelength),
  );
}
