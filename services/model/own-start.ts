// A start of the user's own, which is one more run for each of a campaign's problems.
import type { NamedField } from './problem.ts';

export const MAX_OWN_STARTS = 100;

/** What a campaign's scope says of one. */
export interface OwnStartNote {
  /** No other of the campaign has it. Its runs have it as their `ownStart`. */
  name: string;
  /** If it came from a file, the entry of a campaign file's `start` that reads it again. */
  source?: Record<string, unknown>;
  /** What was changed or doubted. Each of its runs has these too. */
  warnings?: string[];
}

export interface OwnStart extends OwnStartNote {
  /** In the problem's variable, with one sample for each cell of any grid. Its `lengths` may be empty. */
  field: NamedField;
}
