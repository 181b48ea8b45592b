import { LRUCache } from 'lru-cache';
import { fromReduced, toReduced, unitsOf } from '../../functional/reduced.ts';
import {
  type Aligned,
  alignedDistance,
  alignWithin,
  type Comparable,
  comparable,
} from '../../landscape/identity/distance.ts';
import type { MatchRule } from '../../landscape/identity/match.ts';
import { standardPose, symmetriesOf } from '../../landscape/shape/pose.ts';
import { summarize } from '../../landscape/shape/summary.ts';
import type { Landing } from '../../model/outcomes.ts';
import type { Field, Problem } from '../../model/problem.ts';

export interface MatchRequest {
  problem: Problem;
  field: Field;
  /** `field` is sent only once the thread has asked for it. */
  candidates: (MatchRule & { id: string; serial: number; field?: Field })[];
}

export type MatchReply = { match?: Aligned & { stateId: string } } | { needs: string };

const states = new LRUCache<number, Comparable>({
  maxSize: 512 * 2 ** 20,
  sizeCalculation: ({ series }: Comparable): number => 2 * series.re.byteLength + 1024,
});

/** The first candidate that the field is, with the alignment that brings that state onto the field. */
export function findMatch({ problem, field, candidates }: MatchRequest): MatchReply {
  const symmetries = symmetriesOf(problem);
  const accuracy = Math.min(...candidates.map(({ radius }) => radius)) / 20;
  let landed: Comparable | undefined;
  for (const candidate of candidates) {
    const state = states.get(candidate.serial) ?? (candidate.field && comparable(toReduced(problem, candidate.field)));
    if (!state) return { needs: candidate.id };
    states.set(candidate.serial, state);
    landed ??= comparable(toReduced(problem, field), accuracy);
    const aligned = candidate.isFamily
      ? alignedDistance(state, landed, symmetries)
      : alignWithin(state, landed, symmetries, candidate.radius);
    if (aligned)
      return { match: { ...aligned, distance: unitsOf(problem).field * aligned.distance, stateId: candidate.id } };
  }
  return {};
}

export function pose({ problem, landing }: { problem: Problem; landing: Landing }): Landing {
  const field = standardPose(problem, toReduced(problem, landing.field));
  return { ...landing, field: fromReduced(problem, field), summary: summarize(problem, field, landing.summary) };
}
