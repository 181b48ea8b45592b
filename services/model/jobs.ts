import { z } from 'zod';
import { fieldSchema } from './field.ts';
import { guessSchema } from './guess.ts';
import { trainedNetworkSchema } from './network.ts';
import { historyPointSchema, type InputReport, type Landing, networkReportSchema } from './outcomes.ts';
import type { Problem } from './problem.ts';
import type { RunSettings } from './settings.ts';
import { type FollowSearch, followTaskSchema, type Stretch } from './stretch.ts';
import { count, text } from './values.ts';

/** A run has one job at a time. `step` counts them, so a repeated or late result is recognized. */
export const jobKeySchema = z.strictObject({ campaignId: text, runIndex: count, step: count });

/** A first path on which one end replaces the other from one place outwards. `draw` decides the place. */
const frontSchema = z.strictObject({
  kind: z.enum(['nucleus', 'plane']),
  draw: count,
  /** Set if the higher end grows in the lower. */
  isReversed: z.boolean().optional(),
});

const searchSchema = z.discriminatedUnion('kind', [
  /**
   * The saddle at one top of the path to another minimizer. Alignments and tops are ranked from 0, the nearest and the
   * highest. `tops` is how many the path proved to have.
   */
  z.strictObject({
    kind: z.literal('between'),
    targetStateId: text,
    alignment: count,
    top: count,
    tops: count.optional(),
    /** Absent if its first path is a blend. */
    front: frontSchema.optional(),
  }),
  /** The end of one side, 0 or 1, of a transition state. */
  z.strictObject({ kind: z.literal('downhill'), side: count }),
  /** A neighbour of Morse index `to`, where the source has `from`. */
  z.strictObject({ kind: z.literal('beside'), from: count, to: count }),
  /** The state that a point of a followed curve is. */
  z.strictObject({ kind: z.literal('point'), point: text }),
]);

export const taskSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('start') }),
  z.strictObject({ kind: z.literal('guess'), guess: guessSchema }),
  /** From a state's field, to a lower one if it can. */
  z.strictObject({ kind: z.literal('hop'), field: fieldSchema }),
  /** From a given field. With `staysIfStationary`, a saddle is judged where it stands. */
  z.strictObject({ kind: z.literal('relax'), field: fieldSchema, staysIfStationary: z.boolean() }),
  /** From a state's field, and perhaps to another's. */
  z.strictObject({
    kind: z.literal('search'),
    search: searchSchema,
    field: fieldSchema,
    target: fieldSchema.optional(),
  }),
  followTaskSchema,
  z.strictObject({ kind: z.literal('certify'), field: fieldSchema }),
  z.strictObject({ kind: z.literal('descend'), field: fieldSchema, descents: count }),
]);

export const trainingRecordSchema = z.strictObject({
  features: text,
  engine: text,
  history: z.array(historyPointSchema),
  /** Absent if training diverged. */
  network: trainedNetworkSchema.optional(),
  report: networkReportSchema.optional(),
});

export type JobKey = z.infer<typeof jobKeySchema>;
export type Task = z.infer<typeof taskSchema>;
export type Training = z.infer<typeof trainingRecordSchema>;
/** What a run looks for, from its source state. A `uniform` search has none, and enters the uniform state of that `rank`, or the first. Part of the API. */
export type Search = z.infer<typeof searchSchema> | { kind: 'uniform'; rank?: number } | FollowSearch;
export type Front = z.infer<typeof frontSchema>;

export interface Job {
  key: JobKey;
  problem: Problem;
  settings: RunSettings;
  seed: number;
  task: Task;
}

export type JobOutcome =
  | { kind: 'landed'; landing: Landing }
  | { kind: 'followed'; points: Stretch; reason?: undefined }
  | { kind: 'unconverged'; reason: string; energy?: number; residual?: number }
  | { kind: 'failed'; reason: string };

export interface JobResult {
  key: JobKey;
  outcome: JobOutcome;
  training?: Training;
  input?: InputReport;
  /** How many tops a search's path had. */
  tops?: number;
  refineSteps: number;
  seconds: number;
}
