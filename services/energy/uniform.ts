import { componentsOf, joined } from '../field/components.ts';
import { meanOf, rangeOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { wellValue } from '../functional/well.ts';
import { fieldIn, type Problem, product, type ReducedField } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';

/** Conserved fields are at their masses, and free ones at their means in `near`, or else midway between the phases. */
export function uniformField(problem: Problem, shape: number[], near?: ReducedField): ReducedField {
  const levels = reduce(problem).fields.map(
    ({ mass }, at) => mass ?? (near ? meanOf(componentsOf(near)[at].values) : 0),
  );
  return joined(levels.map((level) => fieldIn(problem, shape, allocate(product(shape)).fill(level))));
}

export function isNearlyUniform(field: ReducedField, spread: number = 2e-3): boolean {
  return componentsOf(field).every(({ values }) => {
    const { min, max } = rangeOf(values);
    return max - min <= spread;
  });
}

/** The reduced energy density of the uniform field. */
export function uniformDensity(problem: Problem): number {
  return wellValue(reduce(problem).well, reduce(problem).mass);
}
