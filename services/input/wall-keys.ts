// The keys that state walls, a shape, and a sweep over either or over the sides.
import { z } from 'zod';
import { SHAPES } from '../model/choices.ts';

const formula = z.string('must be a formula, such as "-0.01*u".');

export const wallKeys = {
  walls: z
    .record(
      z.string(),
      z.strictObject(
        {
          energy: formula.optional(),
          contactAngle: z.number('must be a number of degrees, or a list or range of them.').optional(),
          value: z.record(z.string(), formula, 'must be fields and their values, as in {u: 1}.').optional(),
        },
        {
          error: ({ code }) =>
            code === 'invalid_type' ? 'must say what the face does, as in {contactAngle: 60}.' : undefined,
        },
      ),
      'must be faces and what each does, as in {y-: {contactAngle: 60}}.',
    )
    .optional(),
  shape: z.enum(SHAPES).optional(),
  radius: z.number().min(1e-9).max(1e9).optional(),
  inside: z.string('must be a formula, such as "0.16 - (x - 0.5)^2 - 2*(y - 0.5)^2".').optional(),
  sweep: z
    .record(z.string(), z.array(z.number()).min(1), 'must be names and their values, as in {Ly: "0.2:0.5:0.1"}.')
    .optional(),
};
