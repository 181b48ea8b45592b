// An array that a caller holds as another code stored it. It is read by the same rules as a file.
import { z } from 'zod';
import { slicesOf } from '../field/components.ts';
import { ENERGY_KEYS } from '../input/problem-keys.ts';
import { validate } from '../input/validate.ts';
import { InputError } from '../model/errors.ts';
import type { NamedField } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import type { ImportPlan } from './import-plan.ts';
import { intakeFor, requestOf } from './intake.ts';
import { rivalOf } from './other-ends.ts';
import { isTyped, namesIn } from './typed/setting.ts';

/** The steps that follow check these. */
const OTHER_KEYS = [
  ...ENERGY_KEYS,
  ...['boundary', 'cell', 'confinement', 'grid', 'name', 'scale', 'offset', 'asIs', 'endpoint', 'ghostLayers', 'axes'],
];

const readingSchema = z.strictObject({
  ...Object.fromEntries(OTHER_KEYS.map((key) => [key, z.unknown().optional()])),
  frame: z.int().optional(),
  origin: z.array(z.number()).optional(),
  stored: z.strictObject({
    axisNames: z.array(z.string()).optional(),
    coordinates: z.array(z.array(z.number())).optional(),
  }),
});

async function planStored(
  { shape, values, lengths, names = [''] }: NamedField,
  given: ImportOptions,
): Promise<ImportPlan> {
  const { stored, frame, origin } = validate(readingSchema, given, 'The import');
  const [intake, wanted] = [intakeFor(given), isTyped(given) ? namesIn(given) : []];
  if (wanted.length > 1 && names.length === 1)
    throw new InputError(`The problem has the fields ${wanted.join(', ')}. Give an array for each, by its name.`);
  const options = { ...given, frame, origin, lengths: lengths.length > 0 ? lengths : undefined };
  const arrays = slicesOf(values, names.length).map((own, at) => ({
    ...{ name: names[at], shape, read: () => own, axisNames: stored.axisNames?.map((name) => [name]) },
    coordinates: stored.coordinates?.map((each, axis) =>
      each.length === shape[axis] ? Float64Array.from(each) : undefined,
    ),
  }));
  const samples = await intake.samplesIn({ format: 'array', arrays, candidates: arrays }, options);
  const reading = intake.read(samples, options);
  const request = requestOf(given, reading);
  const planned = intake.plan(reading.field, request);
  return { ...planned, rival: rivalOf(reading, request), warnings: [...reading.warnings, ...planned.warnings] };
}

/** Without `stored`, a caller's field is taken as it stands. */
export async function planGiven(field: NamedField, options: ImportOptions): Promise<ImportPlan> {
  return options.stored ? planStored(field, options) : intakeFor(options).plan(field, options);
}
