// Two states of a problem, brought together by its own symmetries. Mixings here are in the reduced variables.

import { groupOf, symmetriesOf } from '../../energy/symmetry/find.ts';
import type { Motion } from '../../energy/symmetry/group.ts';
import type { Alignment } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import type { Comparable } from './comparable.ts';
import { type Aligned, alignedDistanceBelow, alignmentAt, goodAlignments } from './distance.ts';
import { fittedMotions } from './fit-mixing.ts';

/** So few mixings are quicker to try than to fit. */
const FEW_MIXINGS = 24;

function* batchesOf(problem: Problem, a: Comparable, b: Comparable, bound: () => number): Generator<Motion[]> {
  const group = groupOf(problem);
  if (!group || (group.mixings.length <= FEW_MIXINGS && group.turns.length + group.screws.length === 0))
    yield symmetriesOf(problem);
  else for (const placing of group.placings) yield fittedMotions(group, placing, a, b, bound());
}

/** The least distance below `bound`, or with `isAnyEnough`, the first. */
export function nearestBelow(
  problem: Problem,
  a: Comparable,
  b: Comparable,
  bound: number,
  isAnyEnough: boolean = false,
): Aligned | undefined {
  let best: Aligned | undefined;
  for (const motions of batchesOf(problem, a, b, () => best?.distance ?? bound)) {
    best = alignedDistanceBelow(a, b, motions, best?.distance ?? bound, isAnyEnough) ?? best;
    if (best && isAnyEnough) break;
  }
  return best;
}

export function nearest(problem: Problem, a: Comparable, b: Comparable): Aligned {
  const best = nearestBelow(problem, a, b, Number.POSITIVE_INFINITY);
  if (!best) throw new Error('Fields with values that are not finite cannot be aligned.');
  return best;
}

/** The good alignment of this rank. Once those are used up, they are drawn at random. */
export function alignmentOfRank(
  problem: Problem,
  a: Comparable,
  b: Comparable,
  rank: number,
  random: Random,
): Alignment {
  const motions = [...batchesOf(problem, a, b, () => Number.POSITIVE_INFINITY)].flat();
  const good = goodAlignments(a, b, motions)[rank];
  if (good) return good;
  const motion = motions[Math.floor(random.uniform() * motions.length)];
  const isFree = motion.slides?.map(() => true) ?? motion.order.map((_, axis) => !b.walls?.[axis]);
  return alignmentAt(
    motion,
    isFree.map((each) => (each ? random.uniform() : 0)),
  );
}
