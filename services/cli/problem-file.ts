// The problem that a campaign file states, as the options of an import.

import {
  CONFINEMENT_KEYS,
  confinementIn,
  domainKeysOf,
  ENERGY_KEYS,
  energyKeysOf,
  readProblemKeys,
} from '../input/problem-keys.ts';
import type { Section } from '../input/sections.ts';
import { withPreset } from '../input/shorthands.ts';
import { refuseSweep } from '../intake/import-options.ts';
import type { ImportOptions } from '../wire/service.ts';
import { readCampaignFile } from './campaign-file.ts';
import { overlayFlags, partShape } from './wall-flags.ts';

const PROBLEM_KEYS = [...ENERGY_KEYS, ...CONFINEMENT_KEYS, 'dim', 'lengths', 'boundary', 'cell', 'sweep'];

function keysIn(path: string): Section {
  const entries = Object.entries(withPreset(readCampaignFile(path)));
  const { problem, sweep } = readProblemKeys(Object.fromEntries(entries.filter(([key]) => PROBLEM_KEYS.includes(key))));
  const { sweep: sides, ...domain } = domainKeysOf(problem, sweep);
  if (sides) refuseSweep(sweep);
  const { dim, boundary = 'periodic', shape, lengths } = problem.domain;
  return { ...energyKeysOf(problem, sweep), dim, ...domain, boundary, ...(shape && { lengths }) };
}

/** Each flag overrides one entry of the file. */
export function withProblemFile<Flags extends ImportOptions & { problem?: string }>(
  parsed: Flags,
): Flags & { dim?: number } {
  const { flags, shape } = partShape(parsed as Section);
  const keys = overlayFlags(parsed.problem === undefined ? {} : keysIn(parsed.problem), { ...flags, shape });
  const rest = Object.entries(keys).filter(([key]) => !CONFINEMENT_KEYS.some((each) => each === key));
  return { ...Object.fromEntries(rest), shape: flags.shape, confinement: confinementIn(keys) } as unknown as Flags;
}
