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

/**
 * How far a list of rings can be relied on: up to the wave number `q`, none that it lacks is stronger than `intensity`.
 * Earlier releases kept the 16 strongest of the first 65, so this is read off the list and holds for theirs too.
 */
export function ringLimitsOf(peaks: readonly Reflection[]): Pick<Reflection, 'q' | 'intensity'> {
  return {
    q: Math.max(...peaks.map(({ q }) => q)),
    intensity: Math.min(...peaks.map(({ intensity }) => intensity)),
  };
}

export function withRingLimits(crystal: Crystal): Crystal {
  return crystal.peaks.length > 0 ? { ...crystal, peakLimits: ringLimitsOf(crystal.peaks) } : crystal;
}

export function describeRingLimits(peaks: readonly Reflection[]): string {
  const { q, intensity } = ringLimitsOf(peaks);
  return `Rings weaker than ${intensity.toExponential(1)} of the strongest, or beyond q ${q.toPrecision(4)}, are left out, so a gap need not be an extinction.`;
}
