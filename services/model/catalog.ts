// What the catalog shows of itself. Scripts rely on these names: add to them, never rename.

import type { Morphology } from './choices.ts';
import type { Crystal } from './crystal.ts';
import type { Guess } from './guess.ts';
import type { Search } from './jobs.ts';
import type { Lowest } from './lowest.ts';
import type { Alignment, Certificate, Extent, InputReport, NetworkReport } from './outcomes.ts';
import type { Pattern } from './pattern.ts';
import type { CampaignPlan } from './plan.ts';
import { type ProblemJson, problemFrom } from './problem-json.ts';
import type { EarlierFigures } from './revision.ts';
import type { RunSettings } from './settings.ts';
import type { Origin } from './start.ts';
import type { Scope } from './sweep.ts';
import type { Topology } from './topology.ts';

export const CAMPAIGN_STATUSES = ['running', 'completed', 'cancelled', 'failed'] as const;
export const RUN_STATUSES = ['pending', 'converged', 'unconverged', 'failed'] as const;

export type CampaignStatus = (typeof CAMPAIGN_STATUSES)[number];
export type RunStatus = (typeof RUN_STATUSES)[number];

export interface ProblemEntry {
  id: string;
  problem: ProblemJson;
  stateCount: number;
  lowestEnergy?: number;
  /** As worked out for a formula or a free mass. Only a problem that is asked for by its id has these. */
  scales?: { width: number; wave?: number; phases: number[][] };
  symmetries?: string[];
}

export interface RunCounts {
  total: number;
  converged: number;
  unconverged: number;
  failed: number;
}

export interface Campaign {
  id: string;
  name: string;
  status: CampaignStatus;
  /** False for a running campaign whose coordinator has stopped. */
  active: boolean;
  waitingForWorkers: boolean;
  /** Set if there are workers, but none can run it. */
  waitingReason?: string;
  problemId: string;
  /** Of a sweep, the first. */
  problem: ProblemJson;
  scope: Scope;
  seed: number;
  settings: RunSettings;
  /** Of the Ritzscape that started it, with its commit. Absent for an earlier release's. */
  version?: string;
  /** Set if its runs were used up before its stopping rule was met. It comes with `lowest`. */
  isCapped?: boolean;
  runs: RunCounts;
  stateCount: number;
  /** One for each of its problems. Replies to commands, and updates while it runs, leave it out. */
  lowest?: Lowest[];
  secondsLeft?: number;
  createdAt: string;
  finishedAt?: string;
}

/** It has the fields of a crystal under a relaxed cell, and in a fixed box if its pattern has a symmetry. */
export interface State extends Certificate, Partial<Crystal> {
  id: string;
  /** No other state of its problem has it. */
  name: string;
  problemId: string;
  problem: ProblemJson;
  energy: number;
  /** The energy over the box's volume. */
  energyDensity: number;
  /** By name, in the user's variables. `min` and `max` are over the stored samples. */
  fields: Record<string, Extent>;
  /**
   * Of a network, whose stability is unknown: one standard error. In a shape, or where held values have kinks: how far
   * the energy may be from the exact one.
   */
  energyError?: number;
  /** Of one droplet on a wall, measured inside the high phase, in degrees. */
  contactAngle?: number;
  /** Above four dimensions, how many axes it varies along. */
  activeAxes?: number;
  /** If its field is a section of a pattern on more axes, a point of that section. */
  through?: number[];
  residual: number;
  /** Under a relaxed cell, the largest component of the stress that is left, in units of energy density. */
  stress?: number;
  /** The grid that its energy and verdict come from. */
  grid: number[];
  /** Set if that grid is coarser than a default run's, so that both may change. */
  isCoarse?: boolean;
  /** Its figures before each run that improved on them, oldest first. */
  earlier?: EarlierFigures[];
  /** Runs that ended here: those of one campaign when listed under it, otherwise all. */
  hits: number;
  /** Those of the hits that were not random starts. */
  guidedHits: number;
  /** Runs that landed on this saddle and went on. */
  visits: number;
  morphology: Morphology;
  topology: Topology;
  /** 0 for a perfect lattice or perfect layers. Absent if it is neither droplets nor layers that fill the box, nor a named crystal. */
  defects?: number;
  /** In a fixed box, what the pattern is and where those defects lie. */
  pattern?: Pattern;
  /** The run that first reached it. */
  foundBy: string;
  createdAt: string;
}

export interface Run {
  id: string;
  campaignId: string;
  problemId: string;
  index: number;
  seed: number;
  origin: Origin;
  /** The state, at a neighbouring point of a sweep, that it was continued from; or the one that it searched or hopped from. */
  sourceStateId?: string;
  /** True if it started from that state's twin, with the phases exchanged. */
  sourceNegated?: boolean;
  /** For a typed energy, the symmetry of that state's problem that made the twin which it started from. */
  sourceTwin?: Alignment;
  search?: Search;
  /** If it began from a start of the user's own, the name that has in the campaign's scope. Its origin is `imported`. */
  ownStart?: string;
  guess?: Guess;
  status: RunStatus;
  reason?: string;
  features?: string;
  engine?: string;
  stateId?: string;
  energy?: number;
  residual?: number;
  /** How the run's own field lay, such as "stripe normal to [0 1]". */
  orientation?: string;
  /** Brings the state's field onto the run's, leaving `distance`. */
  alignment?: Alignment;
  distance?: number;
  /** States that it landed on and left. */
  saddles: string[];
  network?: NetworkReport;
  /** In one run's details: its history and network were not kept, and have been trained again on this engine. */
  retrainedOn?: string;
  /** In one run's details, under a relaxed cell: the box that it started in. */
  lengths?: number[];
  /** Of an import. */
  input?: InputReport;
  /** Of an import: what to know before trusting its result. */
  warnings?: string[];
  refineSteps: number;
  seconds: number;
  finishedAt?: string;
}

export interface Neighbour {
  state: State;
  distance: number;
  /** Brings the state's field onto the one asked about. */
  alignment: Alignment;
}

export interface Comparison {
  /** Root-mean-square and largest difference, once aligned. */
  l2: number;
  lInfinity: number;
  /** |E₂ − E₁| / |E₁|. */
  relativeEnergy: number;
  /** Brings the second field onto the first. */
  alignment: Alignment;
}

/** What the campaign was planned as. */
export function planOf({
  name,
  problem,
  scope,
  seed,
  settings,
}: Omit<Campaign, 'active' | 'waitingForWorkers'>): CampaignPlan {
  return { name, problem: problemFrom(problem), scope, seed, settings };
}

export function finishedRuns({ converged, unconverged, failed }: RunCounts): number {
  return converged + unconverged + failed;
}

/** How far `energy` is above `base`, as a share of the size of `base`, or where that is 0, of its own. */
export function relativeGap(base: number, energy: number): number {
  return (energy - base) / (Math.abs(base) || Math.abs(energy) || 1);
}
