// Droplets or layers that fill a box, and where their order is broken. These names are part of the API: add to them, never rename.
import { z } from 'zod';
import { count, numbers, real } from './values.ts';

/** `droplets` lie on neither lattice, and `winding` layers have no common direction. */
export const PATTERN_KINDS = ['hexagonal', 'square', 'droplets', 'layers', 'winding'] as const;
export const DEFECT_KINDS = ['fewer', 'more', 'elongated', 'dislocation', 'end', 'junction', 'droplet'] as const;

const markSchema = z.strictObject({
  kind: z.enum(DEFECT_KINDS),
  /** In the box's units, along the pattern's two axes. */
  at: numbers.length(2),
});

export const patternSchema = z.strictObject({
  kind: z.enum(PATTERN_KINDS),
  /** The axes that it varies along, in ascending order. */
  axes: z.array(count),
  /** Between neighbouring droplets, or the period of the layers. */
  spacing: real,
  /** One for each defect. */
  marks: z.array(markSchema),
});

export type Mark = z.infer<typeof markSchema>;
export type Pattern = z.infer<typeof patternSchema>;
