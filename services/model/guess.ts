import { z } from 'zod';
import { count, text } from './values.ts';

/** A start made from the problem's own scales. It is stored with its run, and is part of the API. */
export const guessSchema = z.strictObject({
  kind: z.enum(['nucleus', 'layers', 'lattice', 'patch', 'crystal', 'uniform', 'arrangement', 'winding']),
  /** Which one of that kind, where they have names. */
  shape: text.optional(),
  /** Among the candidates that the run tries, from 0 for the lowest. A formula's nuclei and uniform phases are only numbered by it. */
  rank: count,
});

export type Guess = z.infer<typeof guessSchema>;
