import { z } from 'zod';
import type { Parameter } from '../functional/definition.ts';
import { FUNCTIONALS, PARAMETERS, type ParameterName } from '../functional/registry.ts';
import { BOUNDARIES, CELL_FREEDOMS, ENGINES, MAX_DIM, METHODS, START_MIXES } from '../model/choices.ts';
import { FORMULA } from '../model/problem.ts';
import { featureSchema, networkSchema, refineSchema, trainingSchema } from '../model/settings.ts';
import { formulaKeys, meansSchema } from './formula-keys.ts';
import { type StartFile, startFilesSchema } from './start-files.ts';
import { inputTidier } from './tidy-input.ts';
import { wallKeys } from './wall-keys.ts';

export const MAX_RUNS = 1_000_000;

export const runCount = z.int().min(1).max(MAX_RUNS);
const stoppingRule = { untilUnseen: z.number().gt(0).lt(1).optional(), minRuns: runCount.optional() };
export const extensionSchema = z.strictObject({ runs: runCount.optional(), ...stoppingRule });

/** A pair, or the values that a sweep takes. */
function parameterSchema({ range, pair }: Parameter): z.ZodOptional<z.ZodArray<z.ZodNumber>> {
  const value = { positive: z.number().positive(), 'non-negative': z.number().min(0), any: z.number() }[range];
  const wrongCount = `must be two numbers, as in ${pair}.`;
  return (pair ? z.array(value, wrongCount).length(2, wrongCount) : z.array(value).min(1)).optional();
}

const parameters = Object.fromEntries(
  Object.entries(PARAMETERS).map(([name, parameter]) => [name, parameterSchema(parameter)]),
) as Record<ParameterName, ReturnType<typeof parameterSchema>>;

export const campaignSchema = z.strictObject({
  preset: z.string().optional(),
  name: z
    .string()
    .max(200)
    .regex(/^\P{Cc}*$/u, 'must not contain line breaks or other control characters.')
    .optional(),
  functional: z.enum([...FUNCTIONALS.map(({ name }) => name), FORMULA]).optional(),
  ...formulaKeys,
  dim: z.int().min(1).max(MAX_DIM),
  ...parameters,
  mass: meansSchema.optional(),
  lengths: z.array(z.number().min(1e-9).max(1e9)).min(1).max(MAX_DIM).optional(),
  boundary: z.array(z.enum(BOUNDARIES)).min(1).max(MAX_DIM).optional(),
  cell: z.enum(CELL_FREEDOMS).optional(),
  ...wallKeys,
  runs: runCount.optional(),
  ...stoppingRule,
  starts: z.enum(START_MIXES).default('mixed'),
  deepen: z.boolean().optional(),
  deepenRuns: runCount.optional(),
  start: startFilesSchema.optional(),
  connect: z.boolean().optional(),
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

export type CheckedCampaign = z.output<typeof campaignSchema>;

export type StartEntry = string | StartFile | { formula: string };

/** What a campaign file holds. A preset supplies whatever it leaves out. */
export type CampaignInput = Partial<
  Omit<
    z.input<typeof campaignSchema>,
    ParameterName | 'mass' | 'lengths' | 'boundary' | 'start' | 'fields' | 'parameters'
  > &
    Record<'fields' | 'parameters', Record<string, Swept>> &
    Record<ParameterName | 'mass', Swept> & { lengths: number | number[]; boundary: string | string[] } & {
      /** Formulas, such as "u=cos(2*pi*x)". Only `explore` reads files; a program gives fields instead, as `ownStarts`. */
      start: StartEntry | StartEntry[];
    }
>;

/** One value, a list, or a range such as "0:0.6:0.05". */
export type Swept = number | number[] | string | { from: number; to: number; step: number };

/** More runs for each of a campaign's problems. */
export type Extension = z.input<typeof extensionSchema>;

/** Mends the spelling of what a person wrote. */
export const tidyCampaign: (input: object) => Record<string, unknown> = inputTidier(campaignSchema);
