export { RitzscapeClient } from './api/grpc/client.ts';
export type { ClientOptions } from './api/grpc/transport.ts';
export type { CampaignInput, Extension } from './input/campaign-schema.ts';
export type { DeepenOptions } from './input/plan-deepening.ts';
export type { FollowOptions } from './input/plan-following.ts';
export type { ConnectOptions, SaddleOptions } from './input/plan-search.ts';
export type { StudyOptions } from './input/plan-study.ts';
export type { Campaign, Comparison, Neighbour, ProblemEntry, Run, State } from './model/catalog.ts';
export type { Continuation, Curve, CurveEvent, CurvePoint, Following } from './model/continuation.ts';
export type { Cell, Crystal, Reflection, SymmetryGroup } from './model/crystal.ts';
export { AccessError, ConflictError, InputError, NotFoundError, UnavailableError } from './model/errors.ts';
export type { Coverage, PhaseDiagram, StudyRow, Verification } from './model/findings.ts';
export type { Search } from './model/jobs.ts';
export type { OwnStart } from './model/own-start.ts';
export type { Mark, Pattern } from './model/pattern.ts';
export type { Field, NamedField } from './model/problem.ts';
export type { ProblemJson as Problem } from './model/problem-json.ts';
export type { Edge, Goal, PathPoint, Route, SupportedRoute, Transition, TransitionPath } from './model/transitions.ts';
export type { Worker } from './model/worker.ts';
export { collect, type Page, type PageRequest } from './wire/pages.ts';
export type {
  CampaignFilter,
  CampaignUpdate,
  FigureOptions,
  GraphFilter,
  ImportOptions,
  LaunchOptions,
  RunFilter,
  StateFilter,
} from './wire/service.ts';
