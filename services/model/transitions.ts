// Searches for saddles, and the graph that they add up to. These names are part of the API: add to them, never rename.
import type { Search } from './jobs.ts';

/** What a campaign searches for among the states that it has, once any random starts have ended. */
export interface Goal {
  kind: 'connect' | 'saddles';
  /** The campaign that it took its first states from. Absent if it made them itself. */
  sourceCampaignId?: string;
  /** It sets out from this many states at most, of each problem and Morse index. */
  lowest: number;
  maxIndex: number;
  /** For `connect`: how many of its nearest others each minimizer is paired with. */
  neighbours?: number;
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
      return `from ${sourceId} to ${search.targetStateId}, alignment ${search.alignment + 1}, top ${search.top + 1}`;
    case 'downhill':
      return `down side ${search.side + 1} of ${sourceId}`;
    case 'beside':
      return `from ${sourceId} to index ${search.to}`;
  }
}

/** The command that has this goal. */
export function goalWords({ kind, sourceCampaignId, lowest, maxIndex, neighbours, maxRuns }: Goal): string {
  const own = kind === 'connect' ? `--neighbours ${neighbours}` : `--max-index ${maxIndex} --runs ${maxRuns}`;
  return `${kind} ${sourceCampaignId} --lowest ${lowest} ${own}`;
}
