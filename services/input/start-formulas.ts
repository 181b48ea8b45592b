// The entries of `start` that are formulas, such as "u=cos(2*pi*x); v=0".
import { z } from 'zod';
import { MOST_SPACED_LENGTH } from '../formula/vocabulary.ts';
import { assignmentsIn } from './assignments.ts';
import { isSection } from './sections.ts';
import { startFileSchema } from './start-files.ts';

export const startFormulaSchema = z.strictObject({
  formula: z.string('must be text, as in "u=cos(2*pi*x)".').max(MOST_SPACED_LENGTH),
  /** Its own, beside those of the energy. */
  parameters: z.record(z.string(), z.number()).optional(),
  define: z.record(z.string(), z.string()).optional(),
});

export type StartFormula = z.output<typeof startFormulaSchema>;

/** The entry in its long form, if it is a formula. `{u: TEXT, v: TEXT}` is one too. */
export function asStartFormula(entry: unknown): object | undefined {
  if (typeof entry === 'string') return assignmentsIn(entry) ? { formula: entry } : undefined;
  if (!isSection(entry)) return undefined;
  if ('formula' in entry) return entry;
  const keys = Object.keys(entry);
  if (keys.length === 0 || keys.some((key) => Object.hasOwn(startFileSchema.shape, key))) return undefined;
  return { formula: keys.map((key) => `${key}=${entry[key]}`).join('; ') };
}
