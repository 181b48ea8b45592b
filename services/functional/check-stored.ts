import { isDeepStrictEqual } from 'node:util';
import { typedEnergy } from '../formula/typed-energy.ts';
import { InputError } from '../model/errors.ts';
import { type ProblemJson, problemFrom } from '../model/problem-json.ts';
import { problemSchema } from '../model/problem-schema.ts';
import { namesIn } from './names-in.ts';

/** Refuses a typed problem that no campaign could have stored. Pages and terminals show its text as it is. */
export function checkStoredFormula(json: ProblemJson): void {
  const { data: problem } = problemSchema.safeParse(problemFrom({ ...json, fields: json.fields ?? {} }));
  if (problem?.energy.formula === undefined) throw new InputError('It lacks its formula, its fields or their means.');
  const { name: _name, scales: _scales, ...stored } = problem.energy;
  if (!isDeepStrictEqual(typedEnergy(problem.energy.formula, namesIn(problem)), stored))
    throw new InputError('Its text is not as Ritzscape writes it.');
}
