// What a coordinator and its workers check in each other's messages.

import { z } from 'zod';
import type { Worker } from '../model/catalog.ts';
import { ENGINES, METHODS } from '../model/choices.ts';
import { MAX_GRID_POINTS } from '../model/grid.ts';
import { STABILITIES } from '../model/outcomes.ts';
import { BOUNDARIES, CELL_FREEDOMS, type Field, MAX_DIM, type Problem, product } from '../model/problem.ts';
import { featureSchema, networkSchema, refineSchema, trainingSchema } from '../model/settings.ts';
import { MORPHOLOGIES } from '../model/topology.ts';
import { type Bookmark, type Bundle, MAX_BUNDLE, type Report, type StatePage } from '../model/trail.ts';

/** Raise this when a worker of the last version could misread a job, or its results be misread. */
export const PROTOCOL_VERSION = 7;

const count = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const text = z
  .string()
  .max(2000)
  .regex(/^[^\0]*$/);
const numbers = z.array(z.number());
const lengths = z.array(z.number().positive()).max(MAX_DIM);

const walls = z.array(z.boolean()).max(MAX_DIM);

function isAllFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

const finiteArray = z
  .custom<Float64Array>((value) => value instanceof Float64Array, { error: 'must be a Float64Array.', abort: true })
  .refine(isAllFinite, 'must all be finite, but hold NaN or an infinity.');

export const shapeSchema: z.ZodType<number[]> = z
  .array(z.int().min(1))
  .min(1)
  .max(MAX_DIM)
  .refine((shape) => product(shape) <= MAX_GRID_POINTS, `must have at most ${MAX_GRID_POINTS} points in all.`);

const network = z.object({
  architecture: z.object({ width: count, blocks: count, lengths, frequencies: z.array(numbers) }),
  weights: finiteArray,
});

/** `lengths` may be empty, for a field whose box is not known. */
export const fieldSchema: z.ZodType<Field> = z
  .object({
    shape: shapeSchema,
    lengths,
    values: finiteArray,
    walls: walls.optional(),
    network: network.optional(),
    through: numbers.optional(),
  })
  .refine((field) => field.values.length === product(field.shape), 'must have one value for each point of its shape.')
  .refine((field) => [0, field.shape.length].includes(field.lengths.length), 'must have one length for each axis.')
  .refine(
    (field) => (field.walls ?? field.shape).length === field.shape.length,
    'must have one entry of walls for each axis.',
  );

const key = z.object({ campaignId: text, runIndex: count, step: count });

const box = {
  functional: text,
  dim: count,
  mass: z.number(),
  lengths,
  boundary: z.array(z.enum(BOUNDARIES)).max(MAX_DIM).optional(),
  cell: z.enum(CELL_FREEDOMS).optional(),
};
/** A functional that this worker lacks passes, so that the worker can say that it is unfit. */
const problem = z.object(box).catchall(z.union([z.number(), numbers])) as unknown as z.ZodType<Problem>;

const span = { key, count: z.int().min(1).max(MAX_BUNDLE) };

const search = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('between'), targetStateId: text, alignment: count, top: count }),
  z.object({ kind: z.literal('downhill'), side: count }),
  z.object({ kind: z.literal('beside'), from: count, to: count }),
]);

export const bundleSchema: z.ZodType<Bundle> = z
  .object({
    ...span,
    seed: z.int(),
    problems: z.array(z.object({ id: text, problem })).min(1),
    places: z.array(count),
    edition: text,
    descents: count,
    isEager: z.boolean(),
    mostBytes: count,
    settings: z.object({
      method: z.enum(METHODS),
      engine: z.enum(ENGINES),
      features: z.array(featureSchema).min(1),
      network: networkSchema,
      training: trainingSchema,
      refine: refineSchema,
      startingLengths: lengths.optional(),
    }),
    task: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('start') }),
      z.object({ kind: z.literal('relax'), field: fieldSchema, staysIfStationary: z.boolean() }),
      z.object({ kind: z.literal('search'), search, field: fieldSchema, target: fieldSchema.optional() }),
      z.object({ kind: z.literal('certify'), field: fieldSchema }),
      z.object({ kind: z.literal('descend'), field: fieldSchema, descents: count }),
    ]),
  })
  .refine(
    ({ places, problems, count: runs }) => places.length === runs && places.every((place) => place < problems.length),
    'must give each run one of its problems.',
  );

function numbersNamed<const Name extends string>(...names: Name[]): Record<Name, z.ZodNumber> {
  return Object.fromEntries(names.map((name) => [name, z.number()])) as Record<Name, z.ZodNumber>;
}

const topology = z.object({
  ...numbersNamed('enclosed', 'count', 'area', 'eulerCharacteristic'),
  morphology: z.enum(MORPHOLOGIES),
  normal: numbers,
  axis: numbers,
  secondAxis: numbers,
  phases: z.array(
    z.object({
      ...numbersNamed('sign', 'volumeFraction', 'eulerCharacteristic'),
      ranks: numbers,
      contacts: numbers.optional(),
    }),
  ),
  walls: walls.optional(),
  isElongated: z.boolean().optional(),
  hasJunctions: z.boolean().optional(),
  varies: z.array(count).optional(),
});

const group = z.object({ number: count, symbol: text });

const crystal = z.object({
  phase: text.nullable(),
  spaceGroup: group.optional(),
  planeGroup: group.optional(),
  cell: z.object({ lengths, angles: numbers }),
  symmetryTolerance: z.number(),
  peaks: z.array(z.object({ ...numbersNamed('q', 'intensity', 'multiplicity'), indices: numbers })),
});

const landing = z.object({
  field: fieldSchema,
  summary: z.object({
    ...numbersNamed('energy', 'residual', 'gridError'),
    grid: numbers,
    topology,
    signature: z.string(),
    crystal: crystal.optional(),
    energyError: z.number().optional(),
    through: numbers.optional(),
    relaxed: z.object({ lengths, stress: z.number() }).optional(),
  }),
});

const certificate = z.object({
  ...numbersNamed('morseIndex', 'softModes', 'noise', 'gradientEnergy', 'bulkEnergy', 'chemicalPotential'),
  stability: z.enum(STABILITIES),
  morseIndexIsLowerBound: z.boolean(),
  eigenvalues: numbers,
  judgedIn: lengths.optional(),
});

const training = z.object({
  features: text,
  engine: text,
  history: z.array(
    z.object({
      ...numbersNamed('step', 'energy', 'massLoss', 'massError', 'boundaryLoss', 'error'),
      optimizer: z.enum(['adam', 'lbfgs']),
    }),
  ),
  network: network.optional(),
  report: z.object(numbersNamed('energy', 'massError', 'seamJump', 'distance', 'maxDistance')).optional(),
});

export const bookmarkSchema: z.ZodType<Bookmark> = z.object({ count, lastId: text.optional() });

const fit = z.object({
  ...numbersNamed('energy', 'residual'),
  distance: z.number().optional(),
  alignment: z
    .object({
      order: z.array(count).max(MAX_DIM),
      flips: walls,
      negate: z.boolean(),
      shift: numbers.max(MAX_DIM),
    })
    .optional(),
  orientation: text,
});
const cost = { refineSteps: count, seconds: z.number() };

const stop = z.discriminatedUnion('kind', [
  z.object({ ...cost, kind: z.literal('known'), stateId: text, fit }),
  z.object({ ...cost, kind: z.literal('landed'), landing, ruledOut: bookmarkSchema }),
  z.object({
    ...cost,
    kind: z.literal('certified'),
    landing: landing.extend({ certificate }),
    fit,
    ruledOut: bookmarkSchema,
  }),
  z.object({
    ...cost,
    kind: z.enum(['unconverged', 'failed']),
    reason: text,
    energy: z.number().optional(),
    residual: z.number().optional(),
  }),
]);

export const reportSchema: z.ZodType<Report> = z.object({
  ...span,
  workerId: text,
  trails: z.array(
    z.object({
      runIndex: count,
      stops: z.array(stop).min(1),
      training: training.optional(),
      tops: count.optional(),
      input: z
        .object({
          ...numbersNamed('energy', 'residual', 'distance'),
          wasSteady: z.boolean(),
          crystal: crystal.optional(),
        })
        .optional(),
    }),
  ),
  crashes: z.array(z.object({ runIndex: count, reason: text })),
  isUnfit: z.boolean().optional(),
});

export const statePageSchema: z.ZodType<StatePage> = z.object({
  from: count,
  hasMore: z.boolean(),
  states: z.array(
    z.object({
      id: text,
      summary: z.object({
        ...numbersNamed('energy', 'residual', 'gridError'),
        signature: z.string(),
        energyError: z.number().optional(),
        topology: topology.pick({ area: true, hasJunctions: true }),
      }),
      certificate: certificate.pick({ stability: true, noise: true, softModes: true, eigenvalues: true }),
    }),
  ),
});

export const workerSchema: z.ZodType<Worker> = z.object({
  id: z.string().regex(/^w-[0-9a-f]{1,32}$/),
  host: text,
  version: text,
  engine: text,
  slots: z.int().min(1).max(4096),
  running: z.array(z.object({ runId: text, task: text, progress: z.number() })).max(4096),
  finishedJobs: z.int().min(0),
  jobsPerMinute: z.number(),
  draining: z.boolean(),
  memoryBytes: z.number().min(0),
  unfit: z.array(z.object({ campaignId: text, reason: text })),
  startedAt: text,
});
