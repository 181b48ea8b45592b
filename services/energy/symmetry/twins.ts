import { keyOf, rowsOf, unmixed } from '../../field/mixing.ts';
import { composed } from '../../field/symmetry.ts';
import type { Alignment } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';
import { groupOf, symmetriesOf } from './find.ts';
import { inUserVariables } from './group.ts';
import { wrapped } from './template.ts';
import { describeSymmetries } from './words.ts';

const MOST_TWINS = 23;
/** Where a template appears, a state is set down at this many places within each of its periods. */
const PLACES = 4;

function alignmentsOf(problem: Problem): Alignment[] {
  return symmetriesOf(problem).map(({ slides: _, ...motion }) =>
    inUserVariables(problem, { ...motion, shift: motion.shift ?? motion.order.map(() => 0) }),
  );
}

/**
 * The symmetries of one typed energy that another lacks, one for each distinct copy that they make of a state there.
 * They are in the user's variables.
 */
export function twinsLost(from: Problem, to: Problem): Alignment[] {
  const [before, after] = [groupOf(from), groupOf(to)];
  if (!before || !after || String(describeSymmetries(from)) === String(describeSymmetries(to))) return [];
  const [had, kept] = [alignmentsOf(from), alignmentsOf(to)];
  const [still] = had;
  const isLoose = still.order.map((axis) => after.slides.some((slide) => slide[axis] !== 0));
  // A sweep may move the centre of a change of sign, which is the same symmetry all the same.
  const nameOf = ({ order, flips, shift, mixing = unmixed(from.fields.length) }: Alignment): string =>
    keyOf([
      ...[...order, ...flips.map(Number), ...wrapped(shift).filter((_, axis) => !isLoose[axis])],
      ...rowsOf(mixing).flatMap((row) => row.slice(0, -1)),
    ]);
  const lost = before.slides.filter((slide) => !after.slides.some((other) => String(other) === String(slide)));
  const pure = kept.filter((each) => nameOf({ ...each, shift: still.shift }) === nameOf(still));
  const moves = lost.flatMap((slide) => {
    const axis = slide.findIndex(Boolean);
    const period = Math.min(1, ...pure.map(({ shift }) => shift[axis]).filter((each) => each > 1e-9));
    const amounts = Array.from({ length: PLACES - 1 }, (_, at) => ((at + 1) * period) / PLACES);
    return amounts.map((amount) => ({ ...still, shift: wrapped(slide.map((each) => amount * each)) }));
  });
  const all = [...had, ...moves.flatMap((move) => had.map((each) => composed(each, move)))];
  const covered = new Set<string>();
  const twins: Alignment[] = [];
  for (const twin of all) {
    if (twins.length > MOST_TWINS || covered.has(nameOf(twin))) continue;
    twins.push(twin);
    for (const each of kept) covered.add(nameOf(composed(twin, each)));
  }
  return twins.slice(1);
}
