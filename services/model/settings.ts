import { z } from 'zod';
import { ENGINES, MAX_DIM, MAX_GRID_POINTS, METHODS } from './choices.ts';
import { lengths } from './values.ts';

function wholeNumber(least: number, most: number): z.ZodNumber {
  return z.int().min(least).max(most);
}

const start = {
  /** How often runs draw this map, against the others in the list. */
  weight: z.number().positive().max(1e9).default(1),
  /** Scales the untrained field. A large one can cross the barrier around a metastable uniform state. */
  amplitude: z.number().positive().max(100).default(1),
  /** Lets the field vary along only this many axes, drawn at random. With 2, a 2D droplet becomes a tube. */
  axes: wholeNumber(1, MAX_DIM).optional(),
};
const randomFrequencies = {
  count: wholeNumber(1, 1024).default(32),
  scale: z.number().positive().max(100).default(3),
  /** False keeps the paper's real frequencies of x mod 1, which may jump at the box's faces. */
  integer: z.boolean().default(true),
};

export const featureSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('separable'), ...start, maxFrequency: wholeNumber(1, 64).default(3) }),
  z.strictObject({ kind: z.literal('cartesian'), ...start, maxFrequency: wholeNumber(1, 64).default(1) }),
  z.strictObject({ kind: z.literal('random'), ...start, ...randomFrequencies }),
  z.strictObject({
    kind: z.literal('hybrid'),
    ...start,
    maxFrequency: wholeNumber(1, 64).default(3),
    ...randomFrequencies,
  }),
  z.strictObject({
    kind: z.literal('shell'),
    ...start,
    /** At most this many waves are drawn, from those near the functional's leading wave. */
    count: wholeNumber(1, 1024).default(64),
    /** How far their wave numbers may be from it, as a share of it. */
    spread: z.number().min(0).max(10).default(0.3),
  }),
  /** Fitted to a ball before it trains. `axes` are the ball's, and the network sees them all. */
  z.strictObject({ kind: z.literal('ball'), ...start }),
  z.strictObject({ kind: z.literal('none'), ...start }),
]);

export const networkSchema = z.strictObject({
  width: wholeNumber(1, 1024).default(32),
  blocks: wholeNumber(1, 32).default(2),
  /** Weights start with variance gain / inputs. Kaiming's 2 overflows in three blocks. */
  gain: z
    .number()
    .positive()
    .default(1 / 3),
});

export const trainingSchema = z.strictObject({
  sampling: z.enum(['sobol', 'grid']).default('sobol'),
  points: wholeNumber(8, 2 ** 22).default(256),
  outerSteps: wholeNumber(1, 10_000).default(5),
  innerSteps: wholeNumber(1, 1_000_000).default(40),
  learningRate: z.number().positive().default(3e-3),
  /** The learning rate falls to zero along a cosine over this last share of the Adam steps. */
  decayShare: z.number().min(0).max(1).default(0.25),
  multiplier: z.number().default(0),
  /** Outer steps that pass before the multiplier starts to move. */
  multiplierDelay: wholeNumber(0, 10_000).default(0),
  penalty: z.number().positive().default(4),
  penaltyGrowth: z.number().min(1).default(1.2),
  maxPenalty: z.number().positive().default(8),
  boundaryWeight: z.number().min(0).default(10),
  boundaryPoints: wholeNumber(1, 2 ** 16).default(64),
  lbfgsSteps: wholeNumber(0, 100_000).default(4),
  lbfgsPoints: wholeNumber(8, 2 ** 22).optional(),
  lbfgsPenalty: z.number().positive().optional(),
});

export const refineSchema = z.strictObject({
  grid: z.array(wholeNumber(8, 2 ** 24)).optional(),
  tolerance: z.number().min(1e-12).max(1e-3).optional(),
  maxSteps: wholeNumber(1, 1_000_000).default(2000),
  /** Above four dimensions, a state whose section would need a larger grid stays a network. */
  maxPoints: wholeNumber(1, MAX_GRID_POINTS).optional(),
  /** How many saddles a run may leave before it ends on one. */
  maxDescents: wholeNumber(0, 100).default(8),
});

/** All that a run depends on, besides its problem and seed. */
export const runSettingsSchema = z.strictObject({
  method: z.enum(METHODS),
  engine: z.enum(ENGINES),
  features: z.array(featureSchema).min(1),
  network: networkSchema,
  training: trainingSchema,
  refine: refineSchema,
  /** Under a relaxed cell, the box that every run starts in. Without it, each draws its own. */
  startingLengths: lengths.optional(),
});

export type FeatureSettings = z.output<typeof featureSchema>;
export type NetworkSettings = z.output<typeof networkSchema>;
export type TrainingSettings = z.output<typeof trainingSchema>;
export type RefineSettings = z.output<typeof refineSchema>;
export type RunSettings = z.output<typeof runSettingsSchema>;
