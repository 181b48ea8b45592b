// Several fields share one grid, and their samples lie end to end in the order of the problem's fields.

import { componentCount, product, type Samples } from '../model/problem.ts';
import { allocate, type Vector } from '../native/vectors.ts';
import { spreadOf } from './statistics.ts';

/** Views, and no copies. */
export function slicesOf(values: Vector, count: number): Vector[] {
  const size = values.length / count;
  return Array.from({ length: count }, (_, at) => values.subarray(at * size, (at + 1) * size));
}

/** The root mean square of so many fields, each about its own mean. */
export function spreadAmong(values: Vector, count: number): number {
  return Math.hypot(...slicesOf(values, count).map(spreadOf)) / Math.sqrt(count);
}

export function componentsOf<Given extends Samples>(field: Given): Given[] {
  const count = componentCount(field);
  return count === 1 ? [field] : slicesOf(field.values, count).map((values) => ({ ...field, values }));
}

export function largestSpread(field: Samples): number {
  return Math.max(...componentsOf(field).map(({ values }) => spreadOf(values)));
}

export function joined<Given extends Samples>(components: readonly Given[]): Given {
  const [first] = components;
  if (components.length === 1) return first;
  const size = product(first.shape);
  const values = allocate(components.length * size);
  for (const [at, each] of components.entries()) values.set(each.values, at * size);
  return { ...first, values };
}

export function eachComponent<Given extends Samples>(
  field: Given,
  change: (component: Given, index: number) => Given,
): Given {
  return joined(componentsOf(field).map(change));
}
