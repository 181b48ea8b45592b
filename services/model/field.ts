import { z } from 'zod';
import { MAX_DIM, MAX_FIELDS, MAX_GRID_POINTS } from './choices.ts';
import { type Network, trainedNetworkSchema } from './network.ts';
import { axisFlags, finiteArray, lengths, numbers, text } from './values.ts';

const pointsIn = (shape: number[]): number => shape.reduce((points, side) => points * side, 1);

export const shapeSchema = z
  .array(z.int().min(1))
  .min(1)
  .max(MAX_DIM)
  .refine((shape) => pointsIn(shape) <= MAX_GRID_POINTS, `must have at most ${MAX_GRID_POINTS} points in all.`);

const checked = z
  .strictObject({
    shape: shapeSchema,
    /** Empty if its box is not known. */
    lengths,
    values: finiteArray,
    /** For each axis, whether it ends in no-flux walls. Absent if none does. */
    walls: axisFlags.optional(),
    /** If the state is a network, and these are only samples of it. */
    network: trainedNetworkSchema.optional(),
    /** Where the axes that have one sample are held, if the state varies along some of them. */
    through: numbers.optional(),
  })
  .refine(({ shape, values }) => {
    const count = values.length / pointsIn(shape);
    return Number.isInteger(count) && count >= 1 && count <= MAX_FIELDS;
  }, 'must have one value for each point of its shape.')
  .refine((field) => [0, field.shape.length].includes(field.lengths.length), 'must have one length for each axis.')
  .refine(
    (field) => (field.walls ?? field.shape).length === field.shape.length,
    'must have one entry of walls for each axis.',
  );

/** It exists only for the type checker, which then refuses a field in the one variable where the other is meant. */
declare const variable: unique symbol;

/**
 * Samples of a function, last axis fastest. Sample j of axis i lies at j·lengths[i]/shape[i], or between walls, half a
 * cell further on. Several fields lie end to end, in their problem's order. This is all that code needs which works in either variable.
 */
export type Samples = Omit<z.infer<typeof checked>, 'network' | 'through'>;

/** In the user's variable, as it is stored, sent and shown. Above four dimensions it is a section: most axes have one sample. */
export type Field = z.infer<typeof checked> & { readonly [variable]?: 'user' };

/** As a caller gives or gets it. Several fields have `names`, in the order in which their samples lie. */
export type NamedField = Field & { names?: string[] };

/** In the reduced variable, as the solvers have it. `toReduced` and `fromReduced` convert. */
export type ReducedField = Samples & { readonly [variable]?: 'reduced' };

/** Samples of a state that is a network, to draw, name and compare it by. */
export type NetworkField = Field & { network: Network };

export const fieldSchema: z.ZodType<Field> = checked;
/** For a caller's own field, which may carry other keys. */
export const givenFieldSchema: z.ZodType<NamedField> = checked
  .safeExtend({ names: z.array(text).optional() })
  .strip()
  .refine(
    ({ shape, values, names }) => values.length === (names?.length ?? 1) * pointsIn(shape),
    'must have one value for each point of its shape, for each of its names.',
  );
