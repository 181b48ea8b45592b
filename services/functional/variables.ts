// A problem's fields by name. The dashboard imports this too.
import { InputError } from '../model/errors.ts';
import type { Extent } from '../model/outcomes.ts';
import { fieldNamesOf, type Problem } from '../model/problem.ts';
import { listed } from '../model/shape-names.ts';
import { functionalOf } from './registry.ts';

/** In the order in which their samples lie. A built-in energy's one field goes by the letter in its formula. */
export function variablesOf(problem: Problem): string[] {
  return fieldNamesOf(problem) ?? [functionalOf(problem).variable];
}

export function placeOfVariable(names: readonly string[], name: string): number {
  if (!names.includes(name))
    throw new InputError(`There is no field named ${JSON.stringify(name)}. It has ${listed([...names])}.`);
  return names.indexOf(name);
}

/** A conserved field has its problem's mean, which a sum of samples would blur, and a section would miss. */
export function namedExtents(problem: Problem, extents: readonly Extent[] = []): Record<string, Extent> {
  const names = variablesOf(problem);
  return Object.fromEntries(
    extents.map(({ mean, min, max }, at) => [names[at], { mean: problem.fields[at].mass ?? mean, min, max }]),
  );
}
