// Checks a typed energy as a whole, and gives it the one text that is stored.

import { MAX_FIELDS } from '../model/choices.ts';
import { InputError } from '../model/errors.ts';
import { GRID_AXIS_NAMES } from '../model/problem.ts';
import { checkNames, type Names } from './check-names.ts';
import { meantBy } from './other-notations.ts';
import { parse } from './parse.ts';
import { quoted } from './pointed-error.ts';
import { print } from './print.ts';
import { FUNCTIONS, LONGEST_NAME, MOST_NAMES, NAME } from './vocabulary.ts';

const WHOLE_NAME = new RegExp(`^${NAME.source}$`, 'u');

function meaningOf(name: string, dim: number): string | undefined {
  if (FUNCTIONS.has(name)) return 'a function';
  if (name === 'pi' || name === 'π') return 'the number π';
  return GRID_AXIS_NAMES.slice(0, dim).includes(name) ? 'a position' : undefined;
}

export function checkSpelling(name: string, section: string): void {
  if (name.length <= LONGEST_NAME && WHOLE_NAME.test(name)) return;
  const remedy = name.includes(')')
    ? 'Between { and }, YAML ends a value at a comma, so put the formula in quotes.'
    : `Use a letter and then letters, digits or _, up to ${LONGEST_NAME} in all.`;
  throw new InputError(`${section} has ${quoted(name)}, which is no name. ${remedy}`);
}

export function checkDeclared({ dim, fields, parameters, define = {} }: Names): void {
  const sections = { fields, parameters: Object.keys(parameters), define: Object.keys(define) };
  if (fields.length > MAX_FIELDS)
    throw new InputError(
      `fields has ${fields.length} names, and the limit is ${MAX_FIELDS}. A last component can go under define, as in s: 1 - a - b.`,
    );
  const count = sections.parameters.length + sections.define.length;
  if (count > MOST_NAMES)
    throw new InputError(`parameters and define have ${count} names, and the limit is ${MOST_NAMES}. Write some out.`);
  const owners = new Map<string, string>();
  for (const [section, names] of Object.entries(sections))
    for (const name of names) {
      checkSpelling(name, section);
      const meaning = meaningOf(name, dim);
      if (meaning) throw new InputError(`${section} has "${name}", which is already ${meaning}. Give it another name.`);
      if (owners.has(name))
        throw new InputError(`"${name}" is under both ${owners.get(name)} and ${section}. Keep one, or rename one.`);
      owners.set(name, section);
    }
}

export function only<Value>(
  section: Readonly<Record<string, Value>>,
  names: ReadonlySet<string>,
): Record<string, Value> {
  const kept = Object.keys(section).filter((name) => names.has(name));
  return Object.fromEntries(kept.sort().map((name) => [name, section[name]]));
}

/** For a name that was given a value, to no effect. */
export function unusedError(name: string, how: string, used: Iterable<string>): InputError {
  const meant = meantBy(name, [...used]);
  return new InputError(
    `${name} is ${how}, but the energy never uses it. ${meant ? `Did you mean "${meant}"?` : 'Use it, or leave it out.'}`,
  );
}

export interface TypedEnergy {
  formula: string;
  parameters: Record<string, number>;
  define?: Record<string, string>;
}

/** Parameters and definitions that it does not use are no part of it, unless they are `alsoUsed`. */
export function typedEnergy(text: string, names: Names, alsoUsed: Iterable<string> = []): TypedEnergy {
  checkDeclared(names);
  const used = checkNames({ label: 'energy', text }, names);
  const idle = names.fields.find((name) => !used.has(name));
  if (idle) throw unusedError(idle, 'a field', []);
  for (const name of alsoUsed) used.add(name);
  const parts = Object.entries(only(names.define ?? {}, used)).map(([name, part]) => [name, print(parse(part))]);
  return {
    formula: print(parse(text)),
    parameters: only(names.parameters, used),
    ...(parts.length > 0 && { define: Object.fromEntries(parts) }),
  };
}
