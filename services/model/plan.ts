import type { Problem } from './problem.ts';
import type { RunSettings } from './settings.ts';
import type { Scope } from './sweep.ts';

export interface CampaignPlan {
  name: string;
  /** Of a sweep, the first. */
  problem: Problem;
  scope: Scope;
  seed: number;
  settings: RunSettings;
  threads?: number;
}
