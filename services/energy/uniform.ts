import { rangeOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { wellValue } from '../functional/well.ts';
import { fieldIn, type Problem, product, type ReducedField } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';

export function uniformField(problem: Problem, shape: number[]): ReducedField {
  return fieldIn(problem, shape, allocate(product(shape)).fill(reduce(problem).mass));
}

export function isNearlyUniform(field: ReducedField, spread: number = 2e-3): boolean {
  const { min, max } = rangeOf(field.values);
  return max - min <= spread;
}

/** The reduced energy density of the uniform field. */
export function uniformDensity(problem: Problem): number {
  return wellValue(reduce(problem).well, reduce(problem).mass);
}
