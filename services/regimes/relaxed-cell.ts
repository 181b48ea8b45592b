import { defaultGrid } from '../functional/grid.ts';
import { reduce } from '../functional/reduced.ts';
import { PHASE_NAMES } from '../model/describe-crystal.ts';
import type { StateCard } from '../model/overviews.ts';
import { fixedIn, type Problem } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import type { Regime } from './regime.ts';

/** Under a free cell, this share of the runs draw each side by itself. The others start in a box that fits the leading wave. */
const IRREGULAR_SHARE = 0.25;
/** In leading waves. */
const LONGEST_DRAWN_SIDE = 3;
/** Besides the named ones. A problem has patterns with defects without number, and few of them come near the lowest. */
const LOWEST_KEPT = 3;

/** In leading waves. A crystal forms most readily where many waves of that length fit the box at once. */
function drawSides({ domain: { dim, cell } }: Problem, random: Random): number[] {
  if (cell === 'free' && random.uniform() < IRREGULAR_SHARE)
    return Array.from({ length: dim }, () => 1 + (LONGEST_DRAWN_SIDE - 1) * random.uniform());
  // A cube holds waves at 60° to each other, but no square does.
  if (dim === 2 && random.uniform() < 0.5) return [(random.uniform() < 0.5 ? 2 : 4) / Math.sqrt(3), 2];
  const along = Array.from({ length: 2 * LONGEST_DRAWN_SIDE + 1 }, (_, at) => (at - LONGEST_DRAWN_SIDE) ** 2);
  const squares = Array.from({ length: dim }).reduce<number[]>(
    (sums) => sums.flatMap((sum) => along.map((each) => sum + each)),
    [0],
  );
  // A simple crystal forms in almost any box, and an intricate one only where it has many waves to choose from.
  const stars = [...new Set(squares)]
    .filter((square) => square > 0 && square < LONGEST_DRAWN_SIDE ** 2)
    .map((square) => ({ square, weight: squares.filter((each) => each === square).length ** 2 }));
  return Array(dim).fill(Math.sqrt(random.weighted(stars).square));
}

/** The sides relax with the field, so each state has a box of its own. */
export const relaxedCell: Regime = {
  name: 'relaxed cell',
  hasOneGrid: false,
  hasSchedule: true,
  grid(problem, { startingLengths }) {
    const longest = (2 * Math.PI * LONGEST_DRAWN_SIDE) / Number(reduce(problem).wave);
    const doubled = (startingLengths ?? Array(problem.domain.dim).fill(longest)).map((side) => 2 * side);
    return defaultGrid(fixedIn(problem, doubled));
  },
  startingBox(problem, { startingLengths }, seed) {
    const wavelength = (2 * Math.PI) / Number(reduce(problem).wave);
    const drawn = drawSides(problem, new Random(seed, 'box')).map((side) => side * wavelength);
    return fixedIn(problem, startingLengths ?? drawn);
  },
  sidesOf: (_, { relaxed }) => relaxed?.lengths,
  contenders(stable) {
    const isFirstOfName = ({ shape }: StateCard, place: number): boolean =>
      PHASE_NAMES.includes(shape) && stable.findIndex((each) => each.shape === shape) === place;
    return stable.filter((state, place) => place < LOWEST_KEPT || isFirstOfName(state, place));
  },
};
