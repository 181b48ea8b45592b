// Inside, a problem's fields go by their order. Callers give and get them by name.
import { InputError } from '../model/errors.ts';
import { componentCount, type Field, type NamedField, type Problem, product } from '../model/problem.ts';
import { listed } from '../model/shape-names.ts';
import { placeOfVariable, variablesOf } from './variables.ts';

function valuesAt({ shape, values }: Field, place: number): Float64Array {
  return values.subarray(place * product(shape), (place + 1) * product(shape));
}

/** The one field of this name, or else all, with their names if there are several. */
export function labelled(problem: Problem, { names: _, ...field }: NamedField, name?: string): NamedField {
  const names = variablesOf(problem);
  if (name) return { ...field, values: valuesAt(field, placeOfVariable(names, name)) };
  return names.length > 1 ? { ...field, names } : field;
}

/** Whether these are all of the problem's fields and no others. One field needs no name. */
export function suits(problem: Problem, field: NamedField): boolean {
  const wanted = variablesOf(problem);
  if (!field.names) return wanted.length === 1 && componentCount(field) === 1;
  return String(field.names.toSorted()) === String(wanted.toSorted());
}

/** A caller's fields, in the problem's order. */
export function unlabelled(problem: Problem, given: NamedField): Field {
  const [wanted, { names, ...field }] = [variablesOf(problem), given];
  if (!suits(problem, given)) {
    const own = names ? `It holds ${listed(names)}` : 'It has no names';
    throw new InputError(
      `${own}, and the problem has ${listed(wanted)}. Give one array for each, with its name in "names".`,
    );
  }
  if (!names || String(names) === String(wanted)) return field;
  const values = new Float64Array(field.values.length);
  for (const [place, name] of wanted.entries())
    values.set(valuesAt(field, names.indexOf(name)), place * product(field.shape));
  return { ...field, values };
}
