import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DEFAULT_FUNCTIONAL, functionalsWith } from '../functional/registry.ts';
import { tidyCampaign } from '../input/campaign-schema.ts';
import { startFilesOf } from '../input/read-start-files.ts';
import { withPreset } from '../input/shorthands.ts';
import { type StartFile, startFileSchema } from '../input/start-files.ts';
import { asStartFormula } from '../input/start-formulas.ts';
import { InputError } from '../model/errors.ts';

type Section = Record<string, unknown>;

/** Beside epsilon, the phases are no parameter, and so are those of the files. */
function hasEpsilon(input: Section): boolean {
  const { functional = DEFAULT_FUNCTIONAL, energy } = withPreset(tidyCampaign(input));
  return energy !== undefined || functionalsWith('epsilon').includes(String(functional));
}

/** Parts a campaign's input from the files that it starts from. `flags` may say how those are to be read. */
export function partStarts(
  { start: entries, ...keys }: Section,
  flags: object,
  folder: string,
): { input: Section; files: StartFile[] } {
  // A file may be called u=0.3.npy.
  const isFormula = (entry: unknown): boolean =>
    asStartFormula(entry) !== undefined && !(typeof entry === 'string' && existsSync(resolve(folder, entry)));
  const all = [entries ?? []].flat();
  const [formulas, start] = [all.filter(isFormula), all.filter((entry) => !isFormula(entry))];
  const input: Section = formulas.length > 0 ? { ...keys, start: formulas } : keys;
  const reading = Object.fromEntries(
    Object.entries(flags).filter(
      ([key, value]) => key in startFileSchema.shape && key !== 'phases' && value !== undefined,
    ),
  );
  if (start.length === 0) {
    const [stray] = Object.keys(reading).map((key) => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
    if (stray) throw new InputError(`--${stray} says how to read the file of a --start. Give one, or leave it out.`);
    return { input, files: [] };
  }
  if (!hasEpsilon(input)) return { input, files: startFilesOf(start, reading) };
  const { phases, ...rest } = input;
  return { input: rest, files: startFilesOf(start, { ...reading, phases }) };
}
