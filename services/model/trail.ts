// What travels between a coordinator and its workers: bundles of runs out, and the trail of each back.

import { z } from 'zod';
import { MAX_BUNDLE } from './choices.ts';
import { jobKeySchema, taskSchema, trainingRecordSchema } from './jobs.ts';
import { alignmentSchema, certificateSchema, inputReportSchema, landingSchema, summarySchema } from './outcomes.ts';
import type { Field } from './problem.ts';
import { problemSchema } from './problem-schema.ts';
import { runSettingsSchema } from './settings.ts';
import { stretchSchema } from './stretch.ts';
import { topologySchema } from './topology.ts';
import { count, real, text } from './values.ts';

/** Raise this when a worker of the last version could misread a job, or its results be misread. */
export const PROTOCOL_VERSION = 11;

/** `count` runs of consecutive indexes, all at the key's step. */
const spanSchema = z.strictObject({ key: jobKeySchema, count: z.int().min(1).max(MAX_BUNDLE) });

/** How far a worker follows a run by itself. */
const pursuitSchema = z.strictObject({
  /** Changes whenever states may have gone from the catalog, so that no older copy of it is used. */
  edition: text,
  /** The saddles that the run has left so far. */
  descents: count,
  /** Certify a landing that matches nothing, and go on, without waiting to hear that it is new. */
  isEager: z.boolean(),
  /** A trail stops once its fields hold this much. */
  mostBytes: count,
});

export const bundleSchema = spanSchema
  .extend({
    ...pursuitSchema.shape,
    /** The campaign's. */
    seed: z.int(),
    settings: runSettingsSchema,
    /** Only `start` is shared by several runs. */
    task: taskSchema,
    problems: z.array(z.strictObject({ id: text, problem: problemSchema })).min(1),
    /** For each run, its place in `problems`. */
    places: z.array(count),
  })
  .refine(
    ({ places, problems, count: runs }) => places.length === runs && places.every((place) => place < problems.length),
    'must give each run one of its problems.',
  );

/** What matching needs to know of a catalogued state, short of its field. */
const knownStateSchema = z.strictObject({
  /** With its revision, as `revisionName` writes it. */
  id: text,
  summary: summarySchema
    .pick({
      ...{ energy: true, residual: true, gridError: true, signature: true, energyError: true },
      ...{ grid: true, asked: true, relaxed: true },
    } as const)
    .extend({ topology: topologySchema.pick({ morphology: true, area: true, hasJunctions: true }) }),
  certificate: certificateSchema.pick({ stability: true, noise: true, softModes: true, eigenvalues: true }),
});

/** A problem's first `count` states, in order of discovery. The id shows whether they are still the same ones. */
export const bookmarkSchema = z.strictObject({ count, lastId: text.optional() });

/** A page of a problem's states, starting at place `from`. */
export const statePageSchema = z.strictObject({ from: count, states: z.array(knownStateSchema), hasMore: z.boolean() });

/** How a run's own field lay against a state's. */
const fit = z.strictObject({
  /** A crystal has no alignment, and no distance from another member of its family. */
  distance: real.optional(),
  alignment: alignmentSchema.optional(),
  energy: real,
  residual: real,
  /** The name of the run's field. */
  orientation: text,
});

const cost = z.strictObject({ refineSteps: count, seconds: real });

/** A place where a run came to rest. Only a field that matched nothing is sent. */
const stopSchema = z.discriminatedUnion('kind', [
  cost.extend({ kind: z.literal('known'), stateId: text, fit }),
  cost.extend({ kind: z.literal('landed'), landing: landingSchema, ruledOut: bookmarkSchema }),
  /** The last landing, polished, certified and posed as the catalog would keep it. */
  cost.extend({
    ...{ kind: z.literal('certified'), fit, ruledOut: bookmarkSchema },
    landing: landingSchema.extend({ certificate: certificateSchema }),
  }),
  /** A stretch of a curve ends on no state. */
  cost.extend({ kind: z.literal('followed'), points: stretchSchema }),
  cost.extend({
    kind: z.enum(['unconverged', 'failed']),
    reason: text,
    energy: real.optional(),
    residual: real.optional(),
  }),
]);

const trailSchema = z.strictObject({
  runIndex: count,
  /** After a landing comes its certifying, and after a saddle the descent from it. */
  stops: z.array(stopSchema).min(1),
  /** It has no history or network if they are cheaper to make again than to keep. */
  training: trainingRecordSchema.optional(),
  input: inputReportSchema.optional(),
  tops: count.optional(),
});

/** The answer to a bundle. A run that it does not mention was not tried. */
export const reportSchema = spanSchema.extend({
  workerId: text,
  trails: z.array(trailSchema),
  /** Runs that took their thread or process down, which may be no fault of theirs. */
  crashes: z.array(z.strictObject({ runIndex: count, reason: text })),
  /** Set if so many runs have crashed here that the fault must be the worker's. */
  isUnfit: z.boolean().optional(),
});

export type Span = z.infer<typeof spanSchema>;
export type Pursuit = z.infer<typeof pursuitSchema> & { problemId: string };
export type Bundle = z.infer<typeof bundleSchema>;
export type KnownState = z.infer<typeof knownStateSchema>;
export type Bookmark = z.infer<typeof bookmarkSchema>;
export type StatePage = z.infer<typeof statePageSchema>;
export type Fit = z.infer<typeof fit>;
export type Stop = z.infer<typeof stopSchema>;
/** A stop, without what it cost to get there. */
export type Rest<Each = Stop> = Each extends Stop ? Omit<Each, keyof z.infer<typeof cost>> : never;
export type Trail = z.infer<typeof trailSchema>;
export type Report = z.infer<typeof reportSchema>;

/** Where a worker gets the catalog's states. */
export interface StateSource {
  /** Those after the bookmark, or if it no longer holds, those from the start. */
  statesAfter(problemId: string, bookmark: Bookmark): Promise<StatePage>;
  fieldOf(stateId: string): Promise<Field | undefined>;
}
