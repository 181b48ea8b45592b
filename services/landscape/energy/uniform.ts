import { rangeOf } from '../../field/statistics.ts';
import { type Field, type Problem, product } from '../../model/problem.ts';
import { allocate } from '../../native/vectors.ts';

export function uniformField({ mass, lengths }: Problem, shape: number[]): Field {
  return { shape, lengths, values: allocate(product(shape)).fill(mass) };
}

export function isNearlyUniform(field: Field, spread: number = 2e-3): boolean {
  const { min, max } = rangeOf(field.values);
  return max - min <= spread;
}
