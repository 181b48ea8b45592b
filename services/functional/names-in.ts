import type { Names } from '../formula/check-names.ts';
import type { Problem } from '../model/problem.ts';
import { variablesOf } from './variables.ts';

/** What a formula may name in this problem. A built-in energy's pair, such as `chains`, is `chains1` and `chains2`. */
export function namesIn(problem: Problem): Names {
  const { define, parameters } = problem.energy;
  const numbers = Object.entries({ ...parameters, ...problem.domain.wallParameters }).flatMap(([key, value]) =>
    Array.isArray(value) ? value.map((each, place) => [`${key}${place + 1}`, each]) : [[key, value]],
  );
  return { dim: problem.domain.dim, fields: variablesOf(problem), parameters: Object.fromEntries(numbers), define };
}
