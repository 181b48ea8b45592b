import { PHASE_NAMES } from '../../model/describe-crystal.ts';
import type { StateCard } from '../../model/overviews.ts';
import type { Problem } from '../../model/problem.ts';

/** Besides the named ones. A problem has patterns with defects without number, and few of them come near the lowest. */
const LOWEST_KEPT = 3;

/** Of a problem's states, lowest first, those that are worth following across a sweep. */
export function contendersOf(problem: Problem, states: readonly StateCard[]): StateCard[] {
  const stable = states.filter(({ stability }) => stability !== 'saddle');
  // A network has no field that a grid could refine again.
  if (!problem.cell) return stable.filter(({ stability }) => stability !== 'unknown');
  const isFirstOfName = ({ shape }: StateCard, place: number): boolean =>
    PHASE_NAMES.includes(shape) && stable.findIndex((each) => each.shape === shape) === place;
  return stable.filter((state, place) => place < LOWEST_KEPT || isFirstOfName(state, place));
}
