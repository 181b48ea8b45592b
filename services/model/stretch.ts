// One run of `follow` makes a stretch of a curve: a few points, on one grid.
import { z } from 'zod';
import { EVENT_KINDS } from './continuation.ts';
import { fieldSchema } from './field.ts';
import { count, numbers, real, text } from './values.ts';

const figuresSchema = z.strictObject({
  ...{ value: real, energy: real, amplitude: real, morseIndex: count, grid: numbers },
  morseIndexIsLowerBound: z.boolean().optional(),
  event: z.strictObject({ kind: z.enum(EVENT_KINDS), modes: count }).optional(),
  /** Set if the curve ends here. */
  end: z.enum(['range', 'joined']).optional(),
});

export const stretchSchema = z.array(figuresSchema.extend({ field: fieldSchema }));

const placeSchema = z.strictObject({ value: real, field: fieldSchema });

export const followTaskSchema = z.strictObject({
  kind: z.literal('follow'),
  along: z.strictObject({ name: text, from: real, to: real }),
  here: placeSchema,
  /** The point before that. Absent at the state itself, where `heading` gives the way that the number goes. */
  behind: placeSchema.optional(),
  heading: z.literal([1, -1]),
  /** Set if it leaves the curve here, at a bifurcation. `heading` then chooses a side. */
  isFork: z.boolean(),
});

export type PointFigures = z.infer<typeof figuresSchema>;
export type Stretch = z.infer<typeof stretchSchema>;
export type FollowTask = z.infer<typeof followTaskSchema>;

/** A run's part in a curve. It goes on from `point`, which came after `behind`, and is on the branch that starts at `fork`. */
export interface FollowSearch {
  kind: 'follow';
  heading: 1 | -1;
  fork?: string;
  point?: string;
  behind?: string;
}
