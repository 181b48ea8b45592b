export type { CampaignInput } from './model/campaign.ts';
export type { Campaign, Run, State } from './model/catalog.ts';
export type { Field, Problem } from './model/problem.ts';
