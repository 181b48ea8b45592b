import { rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { type Field, fieldIn, type Problem, product } from '../../model/problem.ts';
import { allocate } from '../../native/vectors.ts';

export function uniformField(problem: Problem, shape: number[]): Field {
  return fieldIn(problem, shape, allocate(product(shape)).fill(reduce(problem).mass));
}

export function isNearlyUniform(field: Field, spread: number = 2e-3): boolean {
  const { min, max } = rangeOf(field.values);
  return max - min <= spread;
}
