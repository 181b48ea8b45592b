import { InputError } from '../model/errors.ts';

/** No setting lies half so deep. */
const DEEPEST = 8;

/** Refuses what the readers, which recurse, could not finish: a list in lists without end, or a YAML alias that holds itself. */
export function checkNesting(value: unknown, path: readonly string[] = []): void {
  if (typeof value !== 'object' || value === null) return;
  if (path.length === DEEPEST) {
    throw new InputError(
      `${path[0]} is nested more than ${DEEPEST} deep, or holds itself through a YAML alias. Write its values out.`,
    );
  }
  for (const [key, each] of Object.entries(value)) checkNesting(each, [...path, key]);
}
