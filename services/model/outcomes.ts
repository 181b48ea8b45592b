import { z } from 'zod';
import { MAX_DIM, STABILITIES } from './choices.ts';
import { crystalSchema } from './crystal.ts';
import { fieldSchema } from './field.ts';
import { patternSchema } from './pattern.ts';
import { topologySchema } from './topology.ts';
import { axisFlags, count, lengths, numbers, real } from './values.ts';

/** Apply the symmetry, then move by `shift`, in box periods. */
export const alignmentSchema = z.strictObject({
  /** Axis i of the result is axis order[i] of the source, run backwards if flips[i]. */
  order: z.array(count).max(MAX_DIM),
  flips: axisFlags,
  negate: z.boolean(),
  /**
   * For a typed energy, in place of `negate`: a row for each new field, with a factor for each old one and then a
   * constant. Whatever is stored or sent has it in the user's variables.
   */
  mixing: numbers.max(72).optional(),
  shift: numbers.max(MAX_DIM),
});

/** One thinned record of training. `error` is the L2 distance between successive iterates. */
export const historyPointSchema = z.strictObject({
  optimizer: z.enum(['adam', 'lbfgs']),
  ...{ step: real, energy: real, massLoss: real, massError: real, boundaryLoss: real, error: real },
});

/** The trained network, judged on the refinement grid and not on its training points. */
export const networkReportSchema = z.strictObject({
  energy: real,
  massError: real,
  /** Largest difference between opposite faces; 0 when the features are periodic. */
  seamJump: real,
  /** Root-mean-square and largest difference from the field that it was refined into. */
  distance: real,
  maxDistance: real,
});

/** An imported field as it came, before any refinement. */
export const inputReportSchema = z.strictObject({
  /** On its own grid. */
  energy: real,
  residual: real,
  /** Root-mean-square difference from the field that it was refined into. */
  distance: real,
  /** Whether that distance is no more than another code's discretization would explain. */
  wasSteady: z.boolean(),
  /** What it is as a crystal, if it is one. */
  crystal: crystalSchema.optional(),
});

/** Of one field's samples, in the user's variable. */
const extentSchema = z.strictObject({ mean: real, min: real, max: real });

/** What matching needs to know about a stationary field without reading it. */
export const summarySchema = z.strictObject({
  energy: real,
  residual: real,
  grid: numbers,
  /** The largest error that its grid can cause, as a share of the reduced energy. */
  gridError: real,
  /** The run's `refine.grid` and `refine.tolerance`, if it had either. */
  asked: z.strictObject({ grid: numbers.optional(), tolerance: real.optional() }).optional(),
  topology: topologySchema,
  /** Equal for topologies that a symmetry of the box turns into each other. */
  signature: z.string(),
  crystal: crystalSchema.optional(),
  pattern: patternSchema.optional(),
  /** For each field. It is added as a state is stored. */
  extents: z.array(extentSchema).optional(),
  /** One standard error, if it is a network that no grid has refined. */
  energyError: real.optional(),
  /** In a shape, or where held values have kinks: how far its energy may be from the exact one. */
  energyBound: real.optional(),
  /** Of a droplet on a wall, in degrees. */
  contactAngle: real.optional(),
  /** As its field has it. */
  through: numbers.optional(),
  /** Under a relaxed cell: the field's box, and the largest component of the stress that is left. */
  relaxed: z.strictObject({ lengths, stress: real }).optional(),
});

export const certificateSchema = z.strictObject({
  stability: z.enum(STABILITIES),
  morseIndex: real,
  morseIndexIsLowerBound: z.boolean(),
  /** Eigenvalues within `noise` of zero. A state that has any stands for a whole family. */
  softModes: real,
  eigenvalues: numbers,
  ...{ noise: real, gradientEnergy: real, bulkEnergy: real, chemicalPotential: real },
  /** With several fields, that of each conserved one, by name. */
  chemicalPotentials: z.record(z.string(), real).optional(),
  /** Under a relaxed cell, the sides of the box that the verdict holds in. */
  judgedIn: lengths.optional(),
});

export const landingSchema = z.strictObject({ field: fieldSchema, summary: summarySchema });

export type Alignment = z.infer<typeof alignmentSchema>;
export type Symmetry = Omit<Alignment, 'shift'>;
export type HistoryPoint = z.infer<typeof historyPointSchema>;
export type NetworkReport = z.infer<typeof networkReportSchema>;
export type InputReport = z.infer<typeof inputReportSchema>;
export type Extent = z.infer<typeof extentSchema>;
export type Summary = z.infer<typeof summarySchema>;
export type Certificate = z.infer<typeof certificateSchema>;
/** Where a run has come to rest. */
export type Landing = z.infer<typeof landingSchema> & { certificate?: Certificate };
