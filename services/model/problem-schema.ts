import { z } from 'zod';
import { BOUNDARIES, CELL_FREEDOMS, MAX_DIM, MAX_FIELDS, SHAPES } from './choices.ts';
import { count, lengths, numbers, real, text } from './values.ts';

/** Its own limits are lower, and are held wherever it is read. */
const formula = z.string().max(2 ** 16);

export const problemSchema = z.strictObject({
  /** A functional that a worker lacks passes, so that the worker can say that it is unfit. */
  energy: z.strictObject({
    name: text,
    parameters: z.record(text, z.union([real, numbers])),
    /** The energy density and the names of its parts, if the user typed them. */
    formula: formula.optional(),
    define: z.record(text, formula).optional(),
    /** Those that the user gave. A phase has a value for each field. */
    scales: z
      .strictObject({ width: real.optional(), wave: real.optional(), phases: z.array(numbers).optional() })
      .optional(),
  }),
  /** A formula's are in the order of their names, and a built-in energy's one has none. A free field has no mass. */
  fields: z
    .array(z.strictObject({ name: text.optional(), mass: real.optional() }))
    .min(1)
    .max(MAX_FIELDS),
  domain: z.strictObject({
    dim: count,
    /** None under a relaxed cell. */
    lengths,
    /** One for each axis. Absent if all are periodic. */
    boundary: z.array(z.enum(BOUNDARIES)).max(MAX_DIM).optional(),
    /** Present if the sides relax, all by one factor or each by itself. */
    cell: z.enum(CELL_FREEDOMS).exclude(['fixed']).optional(),
    /** It fills the box, whose round axes are then all as long as its diameter, and no-flux. */
    shape: z.enum(SHAPES).optional(),
    /** In place of a shape: the part of the box where this is positive. */
    inside: formula.optional(),
    /** What each face does that is more than a mirror. Its axis is no-flux. */
    walls: z
      .record(
        z.string().regex(/^([xyzw][+-]|rim)$/),
        z.strictObject({
          energy: formula.optional(),
          contactAngle: real.optional(),
          value: z.record(text, formula).optional(),
        }),
      )
      .optional(),
    /** The numbers that those walls and that formula name, beside a built-in energy. A formula's walls share its parameters. */
    wallParameters: z.record(text, real).optional(),
  }),
});
