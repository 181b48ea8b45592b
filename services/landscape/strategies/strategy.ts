import type { StateCard } from '../../model/overviews.ts';
import type { CampaignPlan } from '../../model/plan.ts';
import type { Field, Problem } from '../../model/problem.ts';
import type { FollowRun, SearchRecord } from '../../model/search-record.ts';
import type { Origin, PlannedRuns } from '../../model/start.ts';
import type { Tally } from '../survey/coverage.ts';

/** What a campaign has done so far. Each part is read only when a strategy asks for it. */
export interface CampaignRecord extends Pick<CampaignPlan, 'scope' | 'settings' | 'seed'> {
  id: string;
  /** In the order of the sweep. */
  problems: { id: string; problem: Problem }[];
  /** Of the random starts, for each problem in that order. */
  tallies(): Promise<Tally[]>;
  /** By problem, lowest first. */
  states(): Promise<Map<string, StateCard[]>>;
  /** By problem, the ids of its lowest stable states in the whole catalog, whichever campaign found them. */
  lowest(count: number): Promise<Map<string, string[]>>;
  starts(kind: Origin): Promise<PlannedRuns[]>;
  searches(problemId: string): Promise<SearchRecord>;
  followed(): Promise<FollowRun[]>;
  idOf(problem: Problem): string;
  fieldOf(stateId: string): Promise<Field>;
}

/** Plans a campaign's next wave of runs, once all the earlier ones have ended. None, when it has nothing to add. */
export type Strategy = (record: CampaignRecord) => Promise<PlannedRuns[]>;
