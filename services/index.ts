export { type ClientOptions, RitzscapeClient } from './api/grpc/client.ts';
export type { CampaignInput } from './model/campaign.ts';
export type { Campaign, Neighbour, ProblemEntry, Run, State, Worker } from './model/catalog.ts';
export { AccessError, ConflictError, InputError, NotFoundError, UnavailableError } from './model/errors.ts';
export { collect, type Page, type PageRequest } from './model/pages.ts';
export type { Field, Problem } from './model/problem.ts';
export type { CampaignFilter, CampaignUpdate, RunFilter, StateFilter } from './model/service.ts';
