import { z } from 'zod';
import { MAX_SLOTS } from './choices.ts';
import { real, text } from './values.ts';

/** What a worker says of itself. These names are part of the API: add to them, never rename. */
export const workerSchema = z.strictObject({
  id: z.string().regex(/^w-[0-9a-f]{1,32}$/),
  host: text,
  version: text,
  engine: text,
  slots: z.int().min(1).max(MAX_SLOTS),
  running: z.array(z.strictObject({ runId: text, task: text, progress: real })).max(MAX_SLOTS),
  finishedJobs: z.int().min(0),
  jobsPerMinute: real,
  draining: z.boolean(),
  /** What it has been granted. */
  memoryBytes: real.min(0),
  /** The active campaigns whose runs it does not take. */
  unfit: z.array(z.strictObject({ campaignId: text, reason: text })),
  startedAt: text,
});

export type Worker = z.infer<typeof workerSchema>;
