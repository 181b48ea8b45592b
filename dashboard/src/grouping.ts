import type { StateCard } from '../../services/model/overviews.ts';

/** With more states than this, a problem's are grouped by shape. */
export const MANY_STATES = 12;

/** Keeps the order, both of the groups and within each. */
export function groupBy(states: readonly StateCard[], keyOf: (state: StateCard) => string): Map<string, StateCard[]> {
  const groups = new Map<string, StateCard[]>();
  for (const state of states) {
    const members = groups.get(keyOf(state)) ?? [];
    members.push(state);
    groups.set(keyOf(state), members);
  }
  return groups;
}

/** Continuations, imports and searches aim at a state, so they say nothing of its basin. */
export function randomHits({ hits, guidedHits }: StateCard): number {
  return hits - guidedHits;
}

export function byShape(states: readonly StateCard[]): Map<string, StateCard[]> {
  return groupBy(states, ({ shape }) => shape);
}

/** One card for the states of a shape: the first of them, with the hits of all. */
export function standIn(members: readonly StateCard[]): StateCard {
  const total = (key: 'hits' | 'guidedHits'): number => members.reduce((sum, member) => sum + member[key], 0);
  const [first] = members;
  return members.length === 1
    ? first
    : { ...first, name: first.shape, hits: total('hits'), guidedHits: total('guidedHits') };
}
