// What the next searches of a campaign are planned from.
import type { RunStatus } from './catalog.ts';
import type { Search } from './jobs.ts';
import type { PointFigures } from './stretch.ts';

export interface PlannedSearch {
  sourceStateId: string | null;
  search: Search;
}

export interface EndedSearch extends PlannedSearch {
  /** Null if it reached none. */
  stateId: string | null;
}

export interface Vertex {
  id: string;
  energy: number;
  morseIndex: number;
  isUniform: boolean;
  /** False if only the campaign's searches have reached it. */
  isOriginal: boolean;
}

/** A saddle, both of whose sides lead down to minimizers. */
export interface Link {
  ends: string[];
  energy: number;
  /** The place of the search that followed its second side. */
  provenAt: number;
}

export type StoredPoint = PointFigures & { id: string };

/** A run of a campaign that follows a state. */
export interface FollowRun {
  search: Search;
  status: RunStatus;
  stateId: string | null;
  points: StoredPoint[];
}

/** One problem's part in a campaign. */
export interface SearchRecord {
  /** Lowest energy first. */
  nodes: Vertex[];
  /** In the order of their runs. */
  searches: EndedSearch[];
}
