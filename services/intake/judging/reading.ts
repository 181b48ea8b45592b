// What a file does not state is a set of readings. One measure judges them all: how surprising the file is under each.
import type { Problem } from '../../model/problem.ts';
import type { Given } from '../reading/given.ts';
import type { Ends } from '../reading/trim.ts';
import type { Grid } from '../slices.ts';

export type { Ends };

/** The terms of the measure, in units of the logarithm of odds. docs/import.md explains them. */
export const SURPRISE = {
  /** A reading that is this far ahead of every other wins clearly. */
  clear: 3,
  /** Against the count of samples, or the coordinates. */
  unconventional: 7,
  /** Against what the user or the file states. */
  contradiction: 14,
  /** For walls that nobody mentioned. */
  walls: 8,
  /** For like axes that end differently. */
  unlikeAxes: 8,
  /** The most for being less steady than another reading, since a field need not be steady. */
  unsteady: 20,
  /** For what no field of the problem shows: a break at the faces, strange levels, or a size far off. */
  flaw: 30,
};

interface Choice {
  /** The surprise of the choice itself, before any value is looked at. */
  oddity: number;
  /** Whether it may be taken unasked. One with a number fitted to the field may not, if the problem depends on that. */
  isSure?: boolean;
}

export interface Box extends Choice {
  lengths: number[];
  /** `given` by the user or the file, `assumed` to have sides of 1, `quoted` as a possibility, or `guessed`. */
  kind: 'given' | 'assumed' | 'quoted' | 'guessed';
  /** Where it came from, such as "from the coordinates". */
  origin: string;
  /** How far its sides may be off, as a share of them. */
  slack?: number;
}

/** The problem's variable is `scale` times the file's, plus `offset`. */
export interface Variable extends Choice {
  scale: number;
  offset: number;
  /** The file's values that stand for the problem's phases, where it was found or given that way. */
  phases?: number[];
  meaning?: string;
  /** It fits, but so would some scale for any smooth spot. */
  mayBeChance?: boolean;
}

export interface Reading {
  ends: Ends[];
  box: Box;
  variable: Variable;
}

/** The samples as they were stored, and all that is stated about them. */
export interface Exhibit extends Omit<Given, 'warnings'> {
  /** Set where one sample for each cell is promised, as by a field sent to the API. */
  isPlain?: boolean;
  /** In any box, between any walls and at any mass. Without it, only the ends are judged. */
  problem?: Problem;
  /** What the flags make of the values. It is `isStated` if there were any. */
  variable: Variable & { isStated: boolean };
  hasMass?: boolean;
  /** The step in which the values were stored, if they no longer show it. */
  quantum?: number;
  /** Whether to go on with what is stated or usual, whatever else would fit. */
  asIs?: boolean;
}

export function cellsOf({ shape }: Grid, ends: readonly Ends[]): number[] {
  return shape.map((side, axis) => side - ends[axis].extra);
}
