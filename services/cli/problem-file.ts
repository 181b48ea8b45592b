// The problem that a campaign file states, as the options of an import.
import { ENERGY_KEYS, energyKeysOf, readProblemKeys } from '../input/problem-keys.ts';
import { overlay } from '../input/sections.ts';
import { withPreset } from '../input/shorthands.ts';
import type { ImportOptions } from '../wire/service.ts';
import { readCampaignFile } from './campaign-file.ts';

const PROBLEM_KEYS = [...ENERGY_KEYS, 'dim', 'lengths', 'boundary', 'cell'];

/** Each flag overrides one entry of the file. */
export function withProblemFile<Flags extends ImportOptions & { problem?: string }>(
  flags: Flags,
): Flags & { dim?: number } {
  if (flags.problem === undefined) return flags;
  const entries = Object.entries(withPreset(readCampaignFile(flags.problem)));
  const { problem, sweep } = readProblemKeys(Object.fromEntries(entries.filter(([key]) => PROBLEM_KEYS.includes(key))));
  const { dim, lengths, boundary = 'periodic', cell } = problem.domain;
  const stated = { ...energyKeysOf(problem, sweep), dim, boundary, ...(cell ? { cell } : { lengths }) };
  return overlay(stated, flags as Record<string, unknown>) as Flags;
}
