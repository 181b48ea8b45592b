// Searches for saddles, and the graph that they add up to. These names are part of the API: add to them, never rename.
import type { Search } from './jobs.ts';

/** What a campaign searches for among the states that it has, once any random starts have ended. */
export interface Goal {
  kind: 'connect' | 'saddles';
  /** The campaign that it took its first states from. Absent if it made them itself. */
  sourceCampaignId?: string;
  /** In place of a campaign: the problem whose states it took, or the two states that it joins. */
  sourceProblemId?: string;
  ends?: string[];
  /** It sets out from this many states at most, of each problem and Morse index. */
  lowest: number;
  maxIndex: number;
  /** For `connect`: how many of its nearest others each minimizer is paired with. */
  neighbours?: number;
  /** For `connect`: a route's highest step gets this many more paths after it last fell. */
  patience?: number;
  /** For `saddles`: the most searches for each problem. */
  maxRuns?: number;
}

/** A saddle of index 1, both of whose sides have been followed down. They may end on one state, shifted or turned. */
export interface Transition {
  saddleId: string;
  energy: number;
  /** The lower first, or on a route, in its order. */
  ends: string[];
  /** The saddle's height above each. */
  barriers: number[];
}

/** A search that set out downhill from one state ended on the other, which has a lower energy and Morse index. */
export interface Edge {
  from: string;
  to: string;
}

export interface Route {
  /** Of its highest saddle, above its first state. A lower route may be unfound. */
  barrier: number;
  transitions: Transition[];
}

export interface SupportedRoute extends Route {
  /** The searches across its highest step, and how many of them ended on that step's saddle. */
  searches: number;
  hits: number;
}

export interface PathPoint {
  /** Along the path from its first end, as a sum of root-mean-square changes of the field. */
  distance: number;
  energy: number;
}

export interface TransitionPath extends Transition {
  points: PathPoint[];
  /** The saddle's place among the points. */
  saddlePoint: number;
  /** The places of the points whose fields can be had. */
  frames: number[];
  grid: number[];
}

export function describeSearch(search: Search, sourceId?: string): string {
  switch (search.kind) {
    case 'uniform':
      return 'the uniform state';
    case 'between':
      return `from ${sourceId} to ${search.targetStateId}, ${search.front ? `as a ${search.front.kind}, ` : ''}alignment ${search.alignment + 1}, top ${search.top + 1}`;
    case 'downhill':
      return `down side ${search.side + 1} of ${sourceId}`;
    case 'beside':
      return `from ${sourceId} to index ${search.to}`;
    case 'follow':
      return `along the branch, from ${search.point ? `point ${search.point}` : sourceId}`;
    case 'point':
      return `for the state at point ${search.point}`;
  }
}

export function describeSupport({ searches, hits }: SupportedRoute): string {
  return `Of ${searches === 1 ? '1 search' : `${searches} searches`} across its highest step, ${hits} ended on that saddle, and none gave a lower route.`;
}

/** The ids that its command takes. Nothing if it made its states itself. */
export function sourceOf({ sourceCampaignId, sourceProblemId, ends }: Goal): string | undefined {
  return sourceCampaignId ?? sourceProblemId ?? ends?.join(' ');
}

/** The command that has this goal. */
export function goalWords(goal: Goal): string {
  const { kind, ends, lowest, maxIndex, neighbours, patience = 0, maxRuns } = goal;
  const own =
    kind === 'saddles'
      ? `--max-index ${maxIndex} --runs ${maxRuns}`
      : `${ends ? '' : `--neighbours ${neighbours} `}--patience ${patience}`;
  return `${kind} ${sourceOf(goal)} ${ends ? '' : `--lowest ${lowest} `}${own}`;
}
