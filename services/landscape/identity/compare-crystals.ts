import { LRUCache } from 'lru-cache';
import { groupOf, hasNegation } from '../../energy/symmetry/find.ts';
import { mixedBy, rowsOf } from '../../field/mixing.ts';
import { toReduced, unitsOf } from '../../functional/reduced.ts';
import type { Field, ReducedField } from '../../model/problem.ts';
import { OF_STATES } from '../crystal/operations.ts';
import { crystalDistance } from '../crystal/overlay.ts';
import { type Peaks, peaksOf } from '../crystal/peaks.ts';
import type { Comparison, Verdict } from './find-match.ts';

const crystals = new LRUCache<string, Peaks>({
  maxSize: 2 ** 19,
  sizeCalculation: ({ waves }: Peaks): number => waves.length + 16,
});

/** Crystals lie in boxes of their own, so no alignment of a box brings one onto another. */
export function compareCrystals({ problem, field, edition, candidates, firstField }: Comparison): Verdict {
  const peaksIn = (each: Field): Peaks => peaksOf(toReduced(problem, each), OF_STATES.field);
  const mixings = problem.fields.length > 1 ? groupOf(problem)?.mixings : undefined;
  const twinsOf = (reduced: ReducedField): ReducedField[] =>
    mixings?.map((each) => mixedBy(reduced, rowsOf(each))) ?? [reduced];
  let twins: Peaks[] | undefined;
  for (const [place, { id, isFamily, radius }] of candidates.entries()) {
    const state = crystals.get(`${edition}/${id}`) ?? (place === 0 && firstField ? peaksIn(firstField) : undefined);
    if (!state) return { needs: id };
    crystals.set(`${edition}/${id}`, state);
    twins ??= twinsOf(toReduced(problem, field)).map((each) => peaksOf(each, OF_STATES.field));
    for (const landed of twins) {
      // What the lattice leaves out of one field, it may have taken into the other.
      const reach = radius + Math.sqrt(state.leftover + landed.leftover);
      const distance = crystalDistance(state, landed, OF_STATES.cell, reach, hasNegation(problem));
      if (distance !== undefined) return { match: { id, distance: unitsOf(problem).field * distance } };
    }
    if (isFamily) return { match: { id } };
  }
  return {};
}
