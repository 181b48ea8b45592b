// What a periodic pattern is as a crystal. These names are part of the API: add to them, never rename.
import { z } from 'zod';
import { count, lengths, numbers, real, text } from './values.ts';

const cellSchema = z.strictObject({
  /** A side for each dimension that the crystal varies in: one for layers, two for tubes, none if it is uniform. */
  lengths,
  /** In degrees: α, β and γ of a 3D crystal, or γ of a 2D one. */
  angles: numbers,
});

/** As in the International Tables, such as 230 and "Ia-3d", or 17 and "p6mm". */
const groupSchema = z.strictObject({ number: count, symbol: text });

/** The waves of one wave number, which a powder shows as one ring. */
const reflectionSchema = z.strictObject({
  /** Miller indices in the conventional cell, of the strongest of them. */
  indices: numbers,
  q: real,
  /** The sum of their squared amplitudes, as a share of the strongest ring's. */
  intensity: real,
  multiplicity: real,
});

export const crystalSchema = z.strictObject({
  /** Its common name, if group and topology give one. */
  phase: text.nullable(),
  /** With no name of its own, that of the 3D crystal which a fixed box has strained into it. */
  strainedPhase: text.optional(),
  /** Of a 3D crystal. */
  spaceGroup: groupSchema.optional(),
  /** Of a 2D crystal, and of tubes in 3D. */
  planeGroup: groupSchema.optional(),
  /** The conventional cell. */
  cell: cellSchema,
  /** The field is within this share of its own spread of one with that symmetry, in root mean square. */
  symmetryTolerance: real,
  /** By wave number. Which are left out is for `ringLimitsOf` to say. */
  peaks: z.array(reflectionSchema),
  /** Those limits. They are added when a crystal is read, and never stored. */
  peakLimits: reflectionSchema.pick({ q: true, intensity: true }).optional(),
});

export type Cell = z.infer<typeof cellSchema>;
export type SymmetryGroup = z.infer<typeof groupSchema>;
export type Reflection = z.infer<typeof reflectionSchema>;
export type Crystal = z.infer<typeof crystalSchema>;
