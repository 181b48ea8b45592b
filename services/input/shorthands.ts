// From what a person writes to what the campaign's schema reads.

import { parse } from 'yaml';
import { checkSpelling } from '../formula/typed-energy.ts';
import { PARAMETERS } from '../functional/registry.ts';
import { MAX_DIM } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import { FREE } from './formula-keys.ts';
import { readLength, readNumber } from './numbers.ts';
import { PRESETS } from './presets.ts';
import { isSection, overlay, type Section } from './sections.ts';
import { sweptValues } from './swept-values.ts';
import { plainKey } from './tidy-input.ts';
import { suggestion } from './validate.ts';
import { expandDomain } from './wall-shorthands.ts';

export function withPreset(input: Section): Section {
  if (input.preset === undefined) return input;
  const name = String(input.preset).trim().toLowerCase();
  if (!Object.hasOwn(PRESETS, name)) {
    throw new InputError(`preset cannot be ${JSON.stringify(name)}. ${suggestion(name, Object.keys(PRESETS))}`);
  }
  return overlay(PRESETS[name], input);
}

/** "2,1", "2x1" and "2,5; 1" are lists. */
export function listOfNumbers(value: unknown, read: typeof readNumber = readNumber): unknown {
  const isText = typeof value === 'string';
  const items = isText ? (value.includes(';') ? value.replaceAll(',', '.').split(';') : value.split(/[,x×]/)) : value;
  if (!Array.isArray(items)) return value;
  const numbers = items.map((item) => (typeof item === 'string' ? (read(item) ?? item) : item));
  return isText && numbers.length === 1 ? numbers[0] : numbers;
}

/** "no-flux", "Neumann" and "periodic, no_flux" are lists of boundaries. */
export function listOfBoundaries(value: unknown): unknown {
  const items = typeof value === 'string' ? value.split(/[,;]/) : value;
  if (!Array.isArray(items)) return value;
  const plain = (item: string): string =>
    ['neumann', 'noflux'].includes(plainKey(item)) ? 'no-flux' : item.trim().toLowerCase();
  return items.map((item) => (typeof item === 'string' ? plain(item) : item));
}

function means(key: string, given: unknown): unknown {
  return typeof given === 'string' && given.trim().toLowerCase() === FREE ? FREE : sweptValues(key, given);
}

function eachEntry(input: Section, key: string, expand: (name: string, value: unknown) => unknown): unknown {
  const section = input[key];
  if (!isSection(section)) return section;
  for (const name of Object.keys(section)) checkSpelling(name, key);
  return Object.fromEntries(Object.entries(section).map(([name, value]) => [name, expand(name, value)]));
}

/** "-1,1", or for several fields "[{a: 0, b: 1}, {a: 1, b: 0}]". */
function listOfPhases(value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith('[')) return listOfNumbers(value);
  try {
    return parse(value, { logLevel: 'error' });
  } catch {
    return value;
  }
}

/** Accepts the short forms: one item for a list of them, one value for every axis, lengths for dim. */
export function expandShorthands(input: Section): Section {
  const { lengths, walls, ...domain } = expandDomain(input, listOfNumbers(input.lengths, readLength));
  const dim =
    input.dim ?? (input.shape ? (input.shape === 'disc' ? 2 : 3) : Array.isArray(lengths) ? lengths.length : undefined);
  const perAxis = (value: unknown): unknown => {
    const items = typeof value === 'number' ? [value] : value;
    const isOne = Array.isArray(items) && items.length === 1;
    return isOne ? Array.from({ length: Math.max(1, Math.min(MAX_DIM, Number(dim) || 1)) }, () => items[0]) : items;
  };
  const features = input.features === undefined ? undefined : [input.features].flat();
  const values = Object.keys(PARAMETERS)
    .filter((key) => input[key] !== undefined)
    .map((key) => [key, PARAMETERS[key]?.pair ? listOfNumbers(input[key]) : sweptValues(key, input[key])]);
  return overlay(
    { ...input, ...(walls !== undefined && { walls }) },
    {
      dim,
      ...domain,
      ...Object.fromEntries(values),
      mass: input.mass === undefined ? undefined : means('mass', input.mass),
      fields: eachEntry(input, 'fields', means),
      parameters: eachEntry(input, 'parameters', (name, value) => listOfNumbers(sweptValues(name, value), readLength)),
      define: eachEntry(input, 'define', (_, value) => (typeof value === 'number' ? String(value) : value)),
      scales: isSection(input.scales) ? { phases: listOfPhases(input.scales.phases) } : undefined,
      lengths: perAxis(lengths),
      boundary: perAxis(listOfBoundaries(input.boundary)),
      features: features?.map((each) => (typeof each === 'string' ? { kind: each } : each)),
      refine: isSection(input.refine) ? { grid: perAxis(listOfNumbers(input.refine.grid)) } : undefined,
    },
  );
}
