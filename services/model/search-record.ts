// What the next searches of a campaign are planned from.
import type { Search } from './jobs.ts';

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

/** One problem's part in a campaign. */
export interface SearchRecord {
  /** Lowest energy first. */
  nodes: Vertex[];
  /** In the order of their runs. */
  searches: EndedSearch[];
}
