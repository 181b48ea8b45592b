import type { NamedField } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import { problemKeysOf } from './import-options.ts';
import type { ImportPlan } from './import-plan.ts';
import type { Verdict } from './judging/verdict.ts';
import { planImport } from './plan-import.ts';
import { namedSamplesIn } from './reading/named-arrays.ts';
import type { ReadOptions } from './reading/options.ts';
import { type FieldRead, fieldFrom } from './reading/read-field.ts';
import { type FileSamples, type Source, samplesIn } from './reading/samples.ts';
import { planTypedImport } from './typed/plan.ts';
import { typedFieldFrom } from './typed/read.ts';
import { isTyped, namesIn } from './typed/setting.ts';

/** The steps from a file to an import, for one kind of energy. */
export interface Intake {
  samplesIn(bytes: Source, options: ReadOptions & ImportOptions): Promise<FileSamples>;
  /** Judges how the samples are to be read. A `tolerated` doubt refuses nothing. */
  read(
    file: FileSamples,
    options: ReadOptions & ImportOptions,
    tolerated?: readonly (keyof Verdict['doubts'])[],
  ): FieldRead;
  plan(field: NamedField, options: ImportOptions): ImportPlan;
}

/** It knows the well and the symbol, so it can fit a box and a variable to the field. */
const builtIn: Intake = { samplesIn, read: fieldFrom, plan: planImport };

/** It knows the energy only by evaluating it. */
const typed: Intake = {
  samplesIn: (bytes, options) => namedSamplesIn(bytes, options, namesIn(options)),
  read: typedFieldFrom,
  plan: planTypedImport,
};

export function intakeFor(options: ImportOptions): Intake {
  return isTyped(options) ? typed : builtIn;
}

/** What is left to ask of an import once its samples have been read. */
export function requestOf(options: ImportOptions, { settled, lengthsSlack }: FieldRead): ImportOptions {
  const { grid, asIs, scale, offset, name } = options;
  return { ...problemKeysOf(options), grid, asIs, scale, offset, name, ...settled, lengthsSlack };
}
