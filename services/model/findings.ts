// What a campaign adds up to. These names are part of the API: add to them, never rename.
import type { Comparison, State } from './catalog.ts';
import type { Morphology } from './choices.ts';
import { type ProblemJson, valueIn } from './problem-json.ts';

export interface Basin {
  stateId: string;
  hits: number;
  /** Of the converged random starts, with its 95% Wilson interval. */
  share: number;
  low: number;
  high: number;
}

/** It describes the campaign's own distribution of starts, not the whole landscape. */
export interface Coverage {
  problemId: string;
  problem: ProblemJson;
  /** The converged random starts that were counted. */
  runs: number;
  basins: Basin[];
  /** The chance that one more run ends on a state not yet seen. */
  unseenChance: number;
  /** That chance is at most this, with the stated `confidence`, whatever the sizes of the basins. */
  unseenBound: number;
  confidence: number;
  /** Absent until there are enough runs for each state, while most have been seen only once, and if any was missed. */
  estimatedStates?: number;
  /** The stable states that other kinds of start have found, in any campaign, and these runs have not. Absent if none. */
  missedStates?: number;
}

export interface Branch {
  name: string;
  morphology: Morphology;
  points: (Pick<State, 'energy' | 'stability'> & { at: number; stateId: string })[];
}

export interface Crossing {
  at: number;
  from: string;
  to: string;
  /** The sweep's values on either side. */
  between: number[];
  /** False if one branch is missing on one side, so that `at` is only the midpoint. */
  isInterpolated: boolean;
  /** Present if `at` was found by relaxing both crystals there. This is the energy density that they share. */
  energyDensity?: number;
}

/** One line of a sweep. */
export interface PhaseDiagram {
  /** The mass, if that is swept; otherwise the parameter with the most values. */
  parameter: string;
  /** The value of the first of `others`, or 0 if there is none. */
  fixed: number;
  /** Where the line lies on the sweep's other axes. */
  others: { name: string; value: number }[];
  branches: Branch[];
  lowest: { at: number; stateId: string; name: string; morphology: Morphology; energy: number }[];
  crossings: Crossing[];
}

export interface Verification extends Omit<Comparison, 'alignment'> {
  cameBack: boolean;
  /** Whether that is what the state's stability predicts. */
  agrees: boolean;
  /** Of the final field, by the spectral sum and by the scheme's own. */
  energy: number;
  finiteDifferenceEnergy: number;
  steps: number;
  timeStep: number;
}

/** One grid of a convergence study. It has the figures, or else the failure. */
export interface StudyRow extends Partial<Pick<State, 'energy' | 'stability' | 'morseIndex'>> {
  /** Finer than the one asked for, if that could not settle the verdict. */
  grid: number[];
  lowestEigenvalue?: number;
  failure?: string;
}

export function isOnLine(problem: ProblemJson, others: PhaseDiagram['others']): boolean {
  return others.every(({ name, value }) => valueIn(problem, name) === value);
}
