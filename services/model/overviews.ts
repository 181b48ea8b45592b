// The summaries that the dashboard draws. They are part of the JSON API: add to them, never rename.
import type { Run, State } from './catalog.ts';
import type { ProblemJson } from './problem-json.ts';
import type { Scope } from './sweep.ts';

export type StateCard = Pick<
  State,
  'id' | 'name' | 'energy' | 'morphology' | 'stability' | 'hits' | 'guidedHits' | 'createdAt'
> & {
  /** Its name without the number that tells it from others like it. */
  shape: string;
  /** By energy, from 1, among all the states that the catalog has of its problem. */
  rank: number;
  /** Under a campaign, the index of its first run to reach the state. */
  firstRun: number;
  /** How often it has improved, if it has. */
  revision?: number;
};

export interface GalleryProblem {
  id: string;
  problem: ProblemJson;
  /** Lowest energy first. */
  states: StateCard[];
}

export interface GallerySweep {
  campaignId: string;
  name: string;
  /** The sweep's first. */
  problem: ProblemJson;
  scope: Scope;
}

/** A sweep's problems in the order of its parameters, or one problem that is in no sweep. */
export interface GalleryGroup {
  sweep?: GallerySweep;
  problemIds: string[];
}

export interface Gallery {
  /** In the order of the groups, each once. */
  problems: GalleryProblem[];
  /** That of the newest campaign first. Sweeps that overlap share problems. */
  groups: GalleryGroup[];
}

export interface CampaignCharts {
  states: StateCard[];
  /** The time that its runs have taken, added up. */
  seconds: number;
  /** How many converged runs of each feature map ended on each state. */
  finds: { features: string; stateId: string; runs: number }[];
  /** The first runs that failed or did not converge. */
  failures: Pick<Run, 'id' | 'index' | 'status' | 'reason'>[];
}

export interface Provenance {
  orientations: { name: string; runs: number }[];
  /** Repeats the campaign of the first run that reached the state, as far as that run. */
  command?: string;
  /** Set if the command reads this campaign's file. */
  campaignId?: string;
  /** The user's own files, which that file names but does not hold. */
  needs?: string[];
}
