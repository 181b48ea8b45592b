// A state keeps its id when better evidence replaces its field. Each field that it has had is a revision, counted from 0.
import type { Stability } from './choices.ts';
import type { Alignment } from './outcomes.ts';

/** What a state's figures were, until a run improved on them. */
export interface EarlierFigures {
  grid: number[];
  energy: number;
  stability: Stability;
  /** The run that improved on them. */
  replacedBy: string;
}

export interface EarlierRevision extends EarlierFigures {
  /** Brings the next revision's field onto this one's. A crystal has none. */
  alignment?: Alignment;
}

/** Matching knows a state by this, so that nothing cached of one revision is taken for another. */
export function revisionName(stateId: string, revision: number): string {
  return revision === 0 ? stateId : `${stateId}@${revision}`;
}

export function parseRevisionName(name: string): { stateId: string; revision: number } {
  const [stateId, revision = 0] = name.split('@');
  return { stateId, revision: Number(revision) };
}
