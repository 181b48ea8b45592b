import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { ENGINES, METHODS } from './choices.ts';
import { InputError } from './errors.ts';
import { defaultGrid, LEAST_SAMPLES_PER_EPSILON, MAX_GRID_POINTS, peakBytes, samplesPerEpsilon } from './grid.ts';
import { readNumber } from './numbers.ts';
import { PRESETS } from './presets.ts';
import { MAX_DIM, type Problem, product } from './problem.ts';
import {
  type FeatureSettings,
  featureSchema,
  networkSchema,
  type RunSettings,
  refineSchema,
  trainingSchema,
} from './settings.ts';
import { MAX_SWEEP_POINTS, type Scope, sweptValues } from './sweep.ts';
import { inputTidier } from './tidy-input.ts';
import { suggestion, validate } from './validate.ts';

export const MAX_RUNS = 1_000_000;
const DEFAULT_RUNS = 64;
/** The cap, where a stopping rule is given and `runs` is not. */
const DEFAULT_CAP = 2000;
const MAX_FREQUENCIES = 4096;

/** No single kind of start reaches every state; docs/method.md has what each of these finds. */
function defaultFeatures(dim: number): FeatureSettings[] {
  return [
    { kind: 'cartesian', maxFrequency: dim <= 3 ? 2 : 1, amplitude: 3, weight: 5 },
    { kind: 'cartesian', maxFrequency: 1, amplitude: 1, weight: 1 },
    { kind: 'separable', maxFrequency: 3, amplitude: 1, weight: 2 },
    ...(dim > 2 ? [{ kind: 'cartesian', maxFrequency: 2, amplitude: 3, weight: 1, axes: dim - 1 } as const] : []),
  ];
}

const runCount = z.int().min(1).max(MAX_RUNS);
const stoppingRule = { untilUnseen: z.number().gt(0).lt(1).optional(), minRuns: runCount.optional() };
const extensionSchema = z.strictObject({ runs: runCount.optional(), ...stoppingRule });

const campaignSchema = z.strictObject({
  preset: z.string().optional(),
  name: z
    .string()
    .max(200)
    .regex(/^\P{Cc}*$/u, 'must not contain line breaks or other control characters.')
    .optional(),
  dim: z.int().min(1).max(MAX_DIM),
  epsilon: z.array(z.number().positive()).min(1),
  mass: z.array(z.number().gt(-1).lt(1)).min(1).default([0]),
  lengths: z.array(z.number().min(1e-9).max(1e9)).min(1).max(MAX_DIM).optional(),
  runs: runCount.optional(),
  ...stoppingRule,
  seed: z.int().min(0).optional(),
  method: z.enum(METHODS).default('ritz'),
  engine: z.enum(ENGINES).default('auto'),
  threads: z.int().min(1).max(1024).optional(),
  features: z.array(featureSchema).min(1).max(64).optional(),
  network: networkSchema.prefault({}),
  training: trainingSchema.prefault({}),
  refine: refineSchema.prefault({}),
});

export const CAMPAIGN_KEYS: readonly string[] = Object.keys(campaignSchema.shape);

/** What a campaign file holds. A preset supplies whatever it leaves out. */
export type CampaignInput = Partial<
  Omit<z.input<typeof campaignSchema>, 'epsilon' | 'mass'> & Record<'epsilon' | 'mass', Swept>
>;
/** One value, a list, or a range such as "0:0.6:0.05". */
export type Swept = number | number[] | string | { from: number; to: number; step: number };
/** More random starts for each of a campaign's problems. */
export type Extension = z.input<typeof extensionSchema>;

/** Mends the spelling of what a person wrote. */
export const tidyCampaign: (input: object) => Record<string, unknown> = inputTidier(campaignSchema);

export interface CampaignPlan {
  name: string;
  /** Of a sweep, the first. It has the smallest epsilon, and so the finest grid. */
  problem: Problem;
  scope: Scope;
  seed: number;
  settings: RunSettings;
  threads?: number;
}

type Section = Record<string, unknown>;

export function isSection(value: unknown): value is Section {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Later layers win. Sections merge key by key; lists are replaced whole. */
export function overlay(base: Section, top: Section): Section {
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(top)) {
    const below = merged.get(key);
    if (value !== undefined) merged.set(key, isSection(value) && isSection(below) ? overlay(below, value) : value);
  }
  return Object.fromEntries(merged);
}

function withPreset(input: Section): Section {
  if (input.preset === undefined) return input;
  const name = String(input.preset).trim().toLowerCase();
  if (!Object.hasOwn(PRESETS, name)) {
    throw new InputError(`preset cannot be ${JSON.stringify(name)}. ${suggestion(name, Object.keys(PRESETS))}`);
  }
  return overlay(PRESETS[name], input);
}

/** "2,1", "2x1" and "2,5; 1" are lists. */
function listOfNumbers(value: unknown): unknown {
  const isText = typeof value === 'string';
  const items = isText ? (value.includes(';') ? value.replaceAll(',', '.').split(';') : value.split(/[,x×]/)) : value;
  if (!Array.isArray(items)) return value;
  const numbers = items.map((item) => (typeof item === 'string' ? (readNumber(item) ?? item) : item));
  return isText && numbers.length === 1 ? numbers[0] : numbers;
}

/** Accepts the short forms: one item for a list of them, one number for every axis, lengths for dim. */
function expandShorthands(input: Section): Section {
  const lengths = listOfNumbers(input.lengths);
  const dim = input.dim ?? (Array.isArray(lengths) ? lengths.length : undefined);
  const perAxis = (value: unknown): unknown =>
    typeof value === 'number' ? Array.from({ length: Math.min(MAX_DIM, Number(dim) || 1) }, () => value) : value;
  const features = input.features === undefined ? undefined : [input.features].flat();
  const swept = (key: string): unknown => (input[key] === undefined ? undefined : sweptValues(key, input[key]));
  return overlay(input, {
    dim,
    epsilon: swept('epsilon'),
    mass: swept('mass'),
    lengths: perAxis(lengths),
    features: features?.map((each) => (typeof each === 'string' ? { kind: each } : each)),
    refine: isSection(input.refine) ? { grid: perAxis(listOfNumbers(input.refine.grid)) } : undefined,
  });
}

export function gridFor(problem: Problem, settings: RunSettings): number[] {
  return settings.refine.grid ?? defaultGrid(problem);
}

function gigabytes(bytes: number): string {
  return `${Number((bytes / 1e9).toPrecision(3))} GB`;
}

/** Refuses a grid that one run could not hold in `memoryBytes`. */
export function checkGridFits(problem: Problem, settings: RunSettings, memoryBytes: number): void {
  const grid = gridFor(problem, settings);
  if (peakBytes(grid) <= memoryBytes && product(grid) <= MAX_GRID_POINTS) return;
  const limit =
    product(grid) > MAX_GRID_POINTS
      ? `no grid may pass ${MAX_GRID_POINTS} points`
      : `this machine has ${gigabytes(memoryBytes)}`;
  const [cause, remedy] = settings.refine.grid
    ? ['refine.grid is', 'Choose a smaller refine.grid']
    : [`epsilon ${problem.epsilon} needs a grid of`, 'Raise epsilon, or shrink lengths'];
  throw new InputError(
    `${cause} ${grid.join('×')}, which takes about ${gigabytes(peakBytes(grid))} of memory a run, and ${limit}. ${remedy}.`,
  );
}

function checkGrid(problem: Problem, settings: RunSettings): void {
  const grid = gridFor(problem, settings);
  if (grid.length !== problem.dim) {
    throw new InputError(
      `refine.grid has ${grid.length} sides, but dim is ${problem.dim}. Give one number for each axis.`,
    );
  }
  if (Math.min(...samplesPerEpsilon(problem, grid)) < LEAST_SAMPLES_PER_EPSILON) {
    const least = problem.lengths.map((length) => Math.ceil((LEAST_SAMPLES_PER_EPSILON * length) / problem.epsilon));
    throw new InputError(
      `refine.grid ${grid.join('×')} is too coarse for epsilon ${problem.epsilon}: interfaces would stick to it. ` +
        `Use at least ${least.join('×')}, or leave it out.`,
    );
  }
  checkGridFits(problem, settings, Number.POSITIVE_INFINITY);
}

function checkFeatures(features: FeatureSettings[], dim: number): void {
  for (const [index, each] of features.entries()) {
    const count =
      each.kind === 'cartesian' ? ((2 * each.maxFrequency + 1) ** Math.min(dim, each.axes ?? dim) - 1) / 2 : 0;
    if (count <= MAX_FREQUENCIES) continue;
    throw new InputError(
      `features.${index}.maxFrequency gives ${count} Cartesian frequencies in ${dim}D, and the limit is ` +
        `${MAX_FREQUENCIES}. Lower it, or use kind: separable.`,
    );
  }
}

/** Adding 0 turns −0 into 0, so that both name one problem. */
function ascending(values: readonly number[]): number[] {
  return [...new Set(values.map((value) => value + 0))].sort((a, b) => a - b);
}

function withRuns(
  { epsilons, masses }: Pick<Scope, 'epsilons' | 'masses'>,
  done: number,
  { runs, untilUnseen, minRuns }: Extension,
): Scope {
  const points = epsilons.length * masses.length;
  if (points > MAX_SWEEP_POINTS)
    throw new InputError(
      `epsilon and mass make ${points} problems, and the limit is ${MAX_SWEEP_POINTS}. Take fewer values.`,
    );
  if (minRuns && !untilUnseen)
    throw new InputError('minRuns belongs to a stopping rule. Give untilUnseen too, or use runs.');
  const runsEach = done + (runs ?? (untilUnseen ? Math.min(DEFAULT_CAP, Math.floor(MAX_RUNS / points)) : DEFAULT_RUNS));
  if (runsEach * points > MAX_RUNS)
    throw new InputError(`runs makes ${runsEach * points} runs in all, and the limit is ${MAX_RUNS}. Ask for fewer.`);
  // Fewer than 1/P runs cannot tell a chance of P from none.
  const stopping = untilUnseen
    ? { untilUnseen, minRuns: minRuns ?? Math.min(runsEach, Math.max(32, Math.ceil(1 / untilUnseen))) }
    : {};
  return { epsilons, masses, runsEach, ...stopping };
}

/** `done` is the most random starts that any of its problems has. */
export function extendedScope(scope: Scope, done: number, extension: Extension): Scope {
  return withRuns(scope, done, validate(extensionSchema, extension, 'The extension'));
}

/** Checks a campaign file's contents and fills in every default. */
export function planCampaign(input: unknown): CampaignPlan {
  if (!isSection(input)) throw new InputError('A campaign must be a set of keys and values, such as "dim: 2".');
  const given = validate(campaignSchema, expandShorthands(withPreset(tidyCampaign(input))), 'The campaign');
  const { preset, name, dim, lengths = Array<number>(dim).fill(1), method, engine, network, training, refine } = given;
  if (lengths.length !== dim)
    throw new InputError(`lengths has ${lengths.length} sides, but dim is ${dim}. Give one length for each axis.`);
  const scope = withRuns({ epsilons: ascending(given.epsilon), masses: ascending(given.mass) }, 0, given);
  const problem: Problem = {
    functional: 'ginzburg-landau',
    dim,
    epsilon: scope.epsilons[0],
    mass: scope.masses[0],
    lengths,
  };
  const settings: RunSettings = {
    method,
    engine,
    features: given.features ?? defaultFeatures(dim),
    network,
    training,
    refine,
  };
  const widest = Math.max(...scope.epsilons);
  if (widest > 100 * Math.min(...lengths)) {
    throw new InputError(
      `epsilon ${widest} dwarfs the box. It is the interface width, in the units of lengths; try 0.02 of a side.`,
    );
  }
  checkGrid(problem, settings);
  checkFeatures(settings.features, dim);
  return {
    name: name ?? preset ?? '',
    problem,
    scope,
    seed: given.seed ?? randomInt(1e9),
    settings,
    threads: given.threads,
  };
}
