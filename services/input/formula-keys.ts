// The keys that state a typed energy. Their names are the user's own, so no spelling is mended in them.
import { z } from 'zod';
import { MAX_FIELDS } from '../model/choices.ts';

export const FREE = 'free';
const MOST_PHASES = 2 * MAX_FIELDS;

function byName<Value extends z.ZodType>(
  value: Value,
  example: string,
): z.ZodOptional<z.ZodRecord<z.ZodString, Value>> {
  return z.record(z.string(), value, `must be names and their values, as in ${example}.`).optional();
}

/** The means that a sweep takes. */
export const meansSchema = z.union(
  [z.literal(FREE), z.array(z.number()).min(1)],
  'must be a mean such as 0.3, a list or range of means, or "free".',
);

const values = z
  .array(z.number('must be a number, a list or a range. A name for a formula, such as sqrt(2), goes under define.'))
  .min(1);
const phase = z.union(
  [z.number(), z.array(z.number()), z.record(z.string(), z.number())],
  'must be a number, or with several fields the value of each, as in {a: 0, b: 1}.',
);

export const formulaKeys = {
  energy: z.string('must be a formula, such as "eps^2/2*grad2(u) + (u^2 - 1)^2/4".').optional(),
  fields: byName(meansSchema, '{c: 0.3, eta: free}'),
  parameters: byName(values, '{eps: 0.02}'),
  define: byName(z.string('must be a formula.'), '{s: 1 - a - b}'),
  scales: z
    .strictObject({
      width: z.number().min(1e-12).max(1e12).optional(),
      wave: z.number().min(0).max(1e12).optional(),
      phases: z.array(phase).min(2).max(MOST_PHASES).optional(),
    })
    .optional(),
};

export type FormulaKeys = z.output<z.ZodObject<typeof formulaKeys>>;
