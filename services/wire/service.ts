import type { ParameterName } from '../functional/registry.ts';
import type { CampaignInput, Extension } from '../input/campaign-schema.ts';
import type { DeepenOptions } from '../input/plan-deepening.ts';
import type { FollowOptions } from '../input/plan-following.ts';
import type { ConnectOptions, SaddleOptions } from '../input/plan-search.ts';
import type { StudyOptions } from '../input/plan-study.ts';
import type { Confinement } from '../input/problem-keys.ts';
import type {
  Campaign,
  CampaignStatus,
  Comparison,
  Neighbour,
  ProblemEntry,
  Run,
  RunStatus,
  State,
} from '../model/catalog.ts';
import type { Morphology, Stability } from '../model/choices.ts';
import type { Continuation } from '../model/continuation.ts';
import type { Coverage, PhaseDiagram, StudyRow, Verification } from '../model/findings.ts';
import type { HistoryPoint } from '../model/outcomes.ts';
import type { OwnStart } from '../model/own-start.ts';
import type { NamedField } from '../model/problem.ts';
import type { Edge, SupportedRoute, Transition, TransitionPath } from '../model/transitions.ts';
import type { Worker } from '../model/worker.ts';
import type { Page, PageRequest } from './pages.ts';

export interface CampaignFilter extends PageRequest {
  status?: CampaignStatus;
  problemId?: string;
}

export interface RunFilter extends PageRequest {
  campaignId?: string;
  stateId?: string;
  status?: RunStatus;
  origin?: Run['origin'];
}

export interface StateFilter extends PageRequest {
  campaignId?: string;
  problemId?: string;
  morphology?: Morphology;
  stability?: Stability;
}

/** With neither, the whole catalog. */
export interface GraphFilter {
  campaignId?: string;
  problemId?: string;
}

export interface CampaignUpdate {
  campaign: Campaign;
  /** States that earlier updates did not carry. */
  newStates: State[];
}

export interface LaunchOptions {
  /** A repeat with the same key and input gives the campaign that the first started, and starts no other. */
  key?: string;
  /** Fields to start from, each as one more run for each problem. */
  ownStarts?: OwnStart[];
}

export interface NearestOptions {
  problemId?: string;
  limit?: number;
}

/**
 * The problem, with the keys of a campaign file, and one value for each parameter. Beside `epsilon`, `phases` are the
 * field's own, and are mapped to −1 and 1.
 */
export interface ImportOptions
  extends Pick<CampaignInput, 'functional' | 'boundary' | 'cell' | Exclude<ParameterName, 'epsilon'>>,
    Pick<CampaignInput, 'energy' | 'parameters' | 'define' | 'scales'> {
  epsilon?: number;
  /** The problem's real walls and shape, with the keys `walls`, `shape`, `radius` and `inside` of a campaign file. */
  confinement?: Confinement;
  /** The grid to refine it on, as `refine.grid`. */
  grid?: number[];
  /** By default, the field's mean. */
  mass?: number | 'free';
  /** Of a formula. A field that is "conserved" keeps the mean that it has. */
  fields?: Record<string, number | 'free' | 'conserved'>;
  name?: string;
  /** The problem's variable is `scale` times the field's, plus `offset`. */
  scale?: number;
  offset?: number;
  /** Whether the last sample of each axis repeats the first, or between walls, the ends lie on them. One for all axes, or one for each. */
  endpoint?: boolean | boolean[];
  /** Layers of ghost cells to drop at each end: one count for all axes, or one for each. */
  ghostLayers?: number[];
  /** Naming the axes, as ['x', 'y'], says that none of them is time. */
  axes?: string[];
  /** Go on despite a doubt about the phases, the faces or the box. Each is kept as a warning. */
  asIs?: boolean;
  /** Take a catalogued problem's sides where the field's are within this share of them. */
  lengthsSlack?: number;
  /**
   * Has the field read as a file is: its ends, walls, order and box are judged, and an unknown option is refused.
   * An axis with no coordinates has an empty list.
   */
  stored?: { axisNames?: string[]; coordinates?: number[][] };
  /** With `stored`, as the command's flags. A negative frame counts from the end. */
  frame?: number;
  origin?: number[];
}

export interface FigureOptions {
  /** "svg", or for a state "png" too, which is its default. */
  format?: string;
  /** For a state: one of its fields. */
  field?: string;
  /** For a campaign: "continuation", "phases", "graph" or "barriers". */
  kind?: string;
}

export interface Restored {
  campaigns: number;
  runs: number;
  states: number;
}

/** Everything that can be asked of a coordinator, in its own process or over gRPC. proto/ documents each call. */
export interface Catalog {
  launch(input: CampaignInput, options?: LaunchOptions): Promise<Campaign>;
  watch(id: string, signal?: AbortSignal): AsyncIterable<CampaignUpdate>;
  cancel(id: string): Promise<Campaign>;
  resume(id: string): Promise<Campaign>;
  retry(id: string): Promise<Campaign>;
  extend(id: string, extension?: Extension): Promise<Campaign>;
  /** Adds runs that hop from the lowest states, in search of a lower one. */
  deepen(id: string, options?: DeepenOptions): Promise<Campaign>;
  /** Starts a campaign of one run, from this field. */
  import(field: NamedField, options: ImportOptions): Promise<Campaign>;
  /** Each starts a campaign that searches among the states of this one. `connect` also takes a problem, or a state with `toId`. */
  connect(id: string, options?: ConnectOptions): Promise<Campaign>;
  saddles(id: string, options?: SaddleOptions): Promise<Campaign>;
  /** Starts a campaign that follows this state, or asks more of such a campaign. */
  follow(id: string, options: FollowOptions): Promise<Campaign>;
  delete(id: string): Promise<{ deletedStates: number }>;

  problems(page?: PageRequest): Promise<Page<ProblemEntry>>;
  problem(id: string): Promise<ProblemEntry>;
  campaigns(filter?: CampaignFilter): Promise<Page<Campaign>>;
  campaign(id: string): Promise<Campaign>;
  runs(filter?: RunFilter): Promise<Page<Run>>;
  run(id: string): Promise<Run & { history: HistoryPoint[] }>;
  states(filter?: StateFilter): Promise<Page<State>>;
  state(id: string): Promise<State>;
  workers(page?: PageRequest): Promise<Page<Worker>>;
  worker(id: string): Promise<Worker>;

  coverage(campaignId: string): Promise<Coverage[]>;
  phaseDiagrams(campaignId: string): Promise<PhaseDiagram[]>;
  continuation(campaignId: string): Promise<Continuation>;
  transitions(filter?: GraphFilter): Promise<Transition[]>;
  edges(filter?: GraphFilter): Promise<Edge[]>;
  route(fromId: string, toId: string): Promise<SupportedRoute>;
  transitionPath(saddleId: string): Promise<TransitionPath>;
  /** The field at one of that path's `frames`, counted from 0. */
  transitionFrame(saddleId: string, frame: number, name?: string): Promise<NamedField>;
  compare(firstId: string, secondId: string): Promise<Comparison>;
  verify(stateId: string, signal?: AbortSignal): Promise<Verification>;
  /** A convergence study, coarsest grid first. It changes nothing. */
  study(stateId: string, options?: StudyOptions, signal?: AbortSignal): AsyncIterable<StudyRow>;

  /** The whole catalog, as the bytes of one archive. */
  dump(): AsyncIterable<Uint8Array>;
  /** Adds an archive's contents, all or nothing. */
  restore(archive: AsyncIterable<Uint8Array>): Promise<Restored>;

  /** These two give all the values of each field in turn, in the order of their names, unless `name` asks for one. */
  field(stateId: string, shape?: number[], signal?: AbortSignal, name?: string): Promise<NamedField>;
  runField(runId: string, stage: string): Promise<NamedField>;
  figure(id: string, options?: FigureOptions): Promise<Uint8Array>;
  evaluate(id: string, points: number[], signal?: AbortSignal, name?: string): Promise<number[]>;
  nearest(field: NamedField, options?: NearestOptions, signal?: AbortSignal): Promise<Neighbour[]>;
}
