import type { Summary } from '../model/outcomes.ts';
import type { StateCard } from '../model/overviews.ts';
import type { Problem } from '../model/problem.ts';
import type { RunSettings } from '../model/settings.ts';

/** What follows from the kind of box, short of any numerics. `worker/solvers` has those, under the same names. */
export interface Regime {
  name: 'fixed box' | 'round shape' | 'relaxed cell' | 'gridless';
  /** Whether all its states lie on one grid, so that a run's field is its state's, moved. */
  hasOneGrid: boolean;
  /** Whether its starts train on a fixed schedule. Only then can a GPU batch them, and are they cheap to train again. */
  hasSchedule: boolean;
  /** Where each state has a grid of its own, the largest that is likely. */
  grid(problem: Problem, settings: RunSettings): number[];
  /** The fixed box that a random start is made in. */
  startingBox(problem: Problem, settings: RunSettings, seed: number): Problem;
  /** The sides that a landing's field must have. */
  sidesOf(problem: Problem, summary: Summary): number[] | undefined;
  /** Of a problem's stable states, lowest first, those that are worth following across a sweep. */
  contenders(stable: readonly StateCard[]): StateCard[];
}
