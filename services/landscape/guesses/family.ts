import type { Guess } from '../../model/guess.ts';
import type { Problem } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';

/** One field that a guess may begin from. It is drawn only when it is tried, since a guess has dozens. */
export interface Sketch {
  /** The axes that it varies along, ascending. It is tried on those alone. Without this, all. */
  axes?: number[];
  /** Reduced samples of every field over the box, of about the right mean. `shape` is 1 along an axis that is not in `axes`. */
  draw(shape: number[]): Float64Array;
}

export interface Proposal {
  guess: Guess;
  /** From 0 to 1: roughly, the chance that it leads to the lowest state. Guesses run in this order. */
  promise: number;
}

/** A kind of guess. Each has a file of its own, a `kind` in `Guess`, and a line in `families.ts`. */
export interface Family {
  /** The steps after which its sketches are first compared, if they settle more slowly than a lattice does. */
  glance?: number;
  /** Those that are worth a run, often none. The coordinator asks, so this must not compute on a grid. */
  propose(problem: Problem): Proposal[];
  /** In a fixed box, the fields to try, likeliest first. `sift` relaxes them and keeps one. */
  sketches(problem: Problem, guess: Guess, random: Random): Sketch[] | Promise<Sketch[]>;
}
