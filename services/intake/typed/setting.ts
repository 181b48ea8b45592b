// What an import's options say of a formula, or of a built-in energy whose field is free or confined.
import { DEFAULT_FUNCTIONAL, functionalNamed } from '../../functional/registry.ts';
import { variablesOf } from '../../functional/variables.ts';
import { campaignSchema, tidyCampaign } from '../../input/campaign-schema.ts';
import { FREE } from '../../input/formula-keys.ts';
import { readBuiltIn } from '../../input/read-built-in.ts';
import { readFormula } from '../../input/read-formula.ts';
import { isSection } from '../../input/sections.ts';
import { expandShorthands } from '../../input/shorthands.ts';
import { validate } from '../../input/validate.ts';
import { InputError } from '../../model/errors.ts';
import { FORMULA, MAX_GRID_DIM, type Problem } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';
import { campaignKeysOf, refuseSweep } from '../import-options.ts';

/** In place of a mean: the field keeps the one that it has. */
export const CONSERVED = 'conserved';

const says = (value: unknown, word: string): boolean => String(value).trim().toLowerCase() === word;

/** A bare --field gives an empty mean. */
const isOwnMean = (mean: unknown): boolean => says(mean, CONSERVED) || mean === '';

function isFormula({ energy, functional }: ImportOptions): boolean {
  return energy !== undefined || functional === FORMULA;
}

export function isTyped(options: ImportOptions): boolean {
  return isFormula(options) || says(options.mass, FREE) || options.confinement !== undefined;
}

export function takesMeanFromFile(options: ImportOptions, name: string): boolean {
  return isFormula(options) ? isSection(options.fields) && isOwnMean(options.fields[name]) : options.mass === undefined;
}

/** A campaign's keys, with a mean for each field that was to keep its own. */
export function keysWith(options: ImportOptions, meanOf: (name: string) => number): object {
  const keys = campaignKeysOf(options);
  if (!isFormula(options))
    return { ...keys, mass: keys.mass ?? meanOf(functionalNamed(keys.functional ?? DEFAULT_FUNCTIONAL).variable) };
  if (!isSection(keys.fields)) return keys;
  const means = Object.entries(keys.fields).map(([name, mean]) => [name, isOwnMean(mean) ? meanOf(name) : mean]);
  return { ...keys, fields: Object.fromEntries(means) };
}

/** The problem in no box, and before its scales are worked out. */
export function statedProblem(options: ImportOptions, dim: number, meanOf: (name: string) => number): Problem {
  if (isFormula(options) && options.phases !== undefined)
    throw new InputError(
      "--phases is for the built-in energies. Bring a file to a formula's variable with --scale and --offset.",
    );
  const keys = expandShorthands(tidyCampaign({ ...keysWith(options, meanOf), dim }));
  const given = validate(campaignSchema, keys, 'The campaign');
  const { sweep, energy, fields, ...walls } = (isFormula(options) ? readFormula : readBuiltIn)(given);
  refuseSweep(sweep);
  return { energy, fields, domain: { dim, lengths: [], ...walls, ...(given.shape && { shape: given.shape }) } };
}

export function namesIn({ boundary: _, ...options }: ImportOptions): string[] {
  const { confinement } = options;
  const dim = confinement?.shape ? (confinement.shape === 'disc' ? 2 : 3) : MAX_GRID_DIM;
  return variablesOf(statedProblem(options, dim, () => 0));
}
