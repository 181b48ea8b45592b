import { LRUCache } from 'lru-cache';
import { inUserVariables } from '../../energy/symmetry/group.ts';
import { toReduced, unitsOf } from '../../functional/reduced.ts';
import { nearest, nearestBelow } from './align-states.ts';
import { type Comparable, comparable } from './comparable.ts';
import { couldSlideTo } from './family.ts';
import type { Comparison, Verdict } from './find-match.ts';

const ready = new LRUCache<string, Comparable>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: ({ parts }: Comparable): number => 2 * parts.length * parts[0].re.byteLength + 1024,
});

/** The first candidate that the field is, with the alignment that brings that state onto the field. */
export function compareInBox({ problem, field, edition, candidates, firstField }: Comparison): Verdict {
  const accuracy = Math.min(...candidates.map(({ radius }) => radius)) / 20;
  let landed: Comparable | undefined;
  for (const [place, { id, isFamily, radius }] of candidates.entries()) {
    const given = place === 0 ? firstField : undefined;
    const state = ready.get(`${edition}/${id}`) ?? (given && comparable(toReduced(problem, given)));
    if (!state) return { needs: id };
    ready.set(`${edition}/${id}`, state);
    landed ??= comparable(toReduced(problem, field), accuracy);
    const aligned = isFamily ? nearest(problem, state, landed) : nearestBelow(problem, state, landed, radius, true);
    if (!aligned) continue;
    const { distance, alignment } = aligned;
    if (distance <= radius || couldSlideTo(problem, state, landed, toReduced(problem, field), alignment))
      return {
        match: { distance: unitsOf(problem).field * distance, alignment: inUserVariables(problem, alignment), id },
      };
  }
  return {};
}
