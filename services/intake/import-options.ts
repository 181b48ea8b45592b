// From an import's options to its problem and its variable.
import { z } from 'zod';
import { CONFINEMENT_KEYS, ENERGY_KEYS, readProblemKeys } from '../input/problem-keys.ts';
import { listOfNumbers } from '../input/shorthands.ts';
import { validate } from '../input/validate.ts';
import { InputError } from '../model/errors.ts';
import { problemCount, type Sweep } from '../model/sweep.ts';
import type { ImportOptions } from '../wire/service.ts';
import type { Exhibit } from './judging/reading.ts';
import { variableWith } from './judging/variables.ts';

/** Wide enough for any interface. It stands in until the box is known. */
const ANY_SIDE = 1e6;

const twoPhases = 'must be two different numbers, as in A,B.';
const optionsSchema = z.object({
  phases: z
    .array(z.number(), twoPhases)
    .length(2, twoPhases)
    .refine(([a, b]) => a !== b, twoPhases)
    .optional(),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'must not be 0, which would leave nothing of the field.')
    .optional(),
  offset: z.number().optional(),
  asIs: z.boolean().optional(),
  lengthsSlack: z.number().min(0).optional(),
  endpoint: z.union([z.boolean(), z.array(z.boolean())]).optional(),
  ghostLayers: z.array(z.int().min(0)).min(1).optional(),
  axes: z.array(z.string()).optional(),
  confinement: z.partialRecord(z.enum(CONFINEMENT_KEYS), z.unknown()).optional(),
});

/** The keys of an import that are also those of a campaign file. */
export function problemKeysOf(options: ImportOptions): ImportOptions {
  const keys = [...ENERGY_KEYS, 'boundary', 'cell', 'confinement'];
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => keys.includes(key) && value !== undefined),
  );
}

/** Beside epsilon, the phases are the file's own, and no parameter. */
export function campaignKeysOf(options: ImportOptions): ImportOptions {
  const { confinement, ...keys } = problemKeysOf(
    options.epsilon === undefined ? options : { ...options, phases: undefined },
  );
  return { ...keys, ...confinement };
}

export function checkedOptions(options: ImportOptions): z.infer<typeof optionsSchema> {
  const phases = options.epsilon === undefined ? undefined : listOfNumbers(options.phases);
  return validate(optionsSchema, { ...options, phases }, 'The import');
}

/** What the options make of the file's values. */
export function statedVariable(options: ImportOptions): Exhibit['variable'] {
  const { phases, scale, offset } = checkedOptions(options);
  const isScaled = scale !== undefined || offset !== undefined;
  if (phases && isScaled)
    throw new InputError('--phases rescales the field, and so do --scale and --offset. Leave out one of the two.');
  const variable = phases ? variableWith(phases) : { scale: scale ?? 1, offset: offset ?? 0 };
  return { ...variable, oddity: 0, isStated: phases !== undefined || isScaled };
}

export function refuseSweep(sweep: Sweep): void {
  if (problemCount(sweep) > 1) throw new InputError('An import has one problem. Give one value for each parameter.');
}

/** What the options say of the problem and of the file's variable. */
export function settingOf(
  options: ImportOptions,
  dim: number,
): Required<Pick<Exhibit, 'problem' | 'variable' | 'hasMass'>> {
  const variable = statedVariable(options);
  const { problem, sweep } = readProblemKeys({ ...campaignKeysOf(options), dim, lengths: ANY_SIDE });
  refuseSweep(sweep);
  return { problem, variable, hasMass: options.mass !== undefined };
}
