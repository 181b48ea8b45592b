import type { Names } from '../formula/check-names.ts';
import { fieldNamesOf, type Problem } from '../model/problem.ts';
import { functionalNamed } from './registry.ts';

/** What a formula may name in this problem. A built-in energy's pair, such as `chains`, is `chains1` and `chains2`. */
export function namesIn(problem: Problem): Names {
  const { name, define, parameters } = problem.energy;
  const numbers = Object.entries({ ...parameters, ...problem.domain.wallParameters }).flatMap(([key, value]) =>
    Array.isArray(value) ? value.map((each, place) => [`${key}${place + 1}`, each]) : [[key, value]],
  );
  const fields = fieldNamesOf(problem) ?? [functionalNamed(name).variable];
  return { dim: problem.domain.dim, fields, parameters: Object.fromEntries(numbers), define };
}
