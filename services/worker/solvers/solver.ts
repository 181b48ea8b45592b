import type { Comparison, Verdict } from '../../landscape/identity/find-match.ts';
import type { Guess } from '../../model/guess.ts';
import type { Job, JobOutcome, JobResult } from '../../model/jobs.ts';
import type { Alignment, Landing, Summary } from '../../model/outcomes.ts';
import type { Field, Problem } from '../../model/problem.ts';
import type { OnProgress, Trained } from '../train-network.ts';

export type Work = Omit<JobResult, 'key' | 'seconds'>;

/** The numerics of one regime. Fields come and go in the user's variable. */
export interface Solver {
  /** From the job's seed, or from what a GPU has trained for it. */
  start(job: Job, onProgress?: OnProgress, trained?: Trained): Promise<Work>;
  /** Absent where no guess is planned. */
  guess?(job: Job, guess: Guess): Promise<Work>;
  /** Absent where `deepen` is refused. */
  hop?(job: Job, field: Field): Promise<Work>;
  /** From a field that is likely to be near a state. */
  relax(job: Job, field: Field): Promise<Work>;
  /** The same for a file's field, which stays where it is if that is stationary. */
  import(job: Job, field: Field): Promise<Work>;
  descend(job: Job, saddle: Field, descents: number): Promise<Work>;
  certify(job: Job, field: Field): Promise<JobOutcome>;
  /** Turns a certified state as the catalog keeps it, and gives the way back. Absent where states land upright. */
  pose?(problem: Problem, landing: Landing): { field: Field; summary: Summary; back: Alignment };
  /** The first candidate that the field is. */
  compare(comparison: Comparison): Verdict | Promise<Verdict>;
}
