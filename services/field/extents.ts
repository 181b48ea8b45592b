import type { Extent } from '../model/outcomes.ts';
import type { Samples } from '../model/problem.ts';
import { componentsOf } from './components.ts';
import { meanOf, rangeOf } from './statistics.ts';

/** One for each field. */
export function extentsOf(field: Samples): Extent[] {
  return componentsOf(field).map(({ values }) => ({ mean: meanOf(values), ...rangeOf(values) }));
}
