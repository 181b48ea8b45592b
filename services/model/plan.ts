import type { Problem } from './problem.ts';
import type { RunSettings } from './settings.ts';
import type { Scope } from './sweep.ts';

export interface CampaignPlan {
  name: string;
  /** Of a sweep, the first. It has the smallest epsilon, and so the finest grid. */
  problem: Problem;
  scope: Scope;
  seed: number;
  settings: RunSettings;
  threads?: number;
}
