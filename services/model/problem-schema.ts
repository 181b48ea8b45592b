import { z } from 'zod';
import { BOUNDARIES, CELL_FREEDOMS, MAX_DIM } from './choices.ts';
import { count, lengths, numbers, real, text } from './values.ts';

export const problemSchema = z.strictObject({
  /** A functional that a worker lacks passes, so that the worker can say that it is unfit. */
  energy: z.strictObject({ name: text, parameters: z.record(text, z.union([real, numbers])) }),
  fields: z.tuple([z.strictObject({ mass: real })]),
  domain: z.strictObject({
    dim: count,
    /** None under a relaxed cell. */
    lengths,
    /** One for each axis. Absent if all are periodic. */
    boundary: z.array(z.enum(BOUNDARIES)).max(MAX_DIM).optional(),
    /** Present if the sides relax, all by one factor or each by itself. */
    cell: z.enum(CELL_FREEDOMS).exclude(['fixed']).optional(),
  }),
});
