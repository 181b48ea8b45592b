import { depthsOn } from '../functional/outline.ts';
import type { Extent } from '../model/outcomes.ts';
import type { Problem, Samples } from '../model/problem.ts';
import { hasShape, isConfined } from '../model/walls.ts';
import { dot } from '../native/vectors.ts';
import { chartOf } from './chart/charts.ts';
import { componentsOf } from './components.ts';
import { meanOf, rangeOf } from './statistics.ts';

/** One for each field. */
export function extentsOf(field: Samples): Extent[] {
  return componentsOf(field).map(({ values }) => ({ mean: meanOf(values), ...rangeOf(values) }));
}

/** Each field's mean over the problem's own domain. */
export function meansIn(problem: Problem, field: Samples): number[] {
  const chart = isConfined(problem) ? chartOf(problem, field.shape) : undefined;
  return componentsOf(field).map(({ values }) =>
    chart ? dot(chart.weights, chart.nodesOf(values)) / chart.size : meanOf(values),
  );
}

/** Of a state, over its problem's own domain. */
export function extentsIn(problem: Problem, field: Samples): Extent[] {
  if (!isConfined(problem)) return extentsOf(field);
  const depths = hasShape(problem) ? depthsOn(problem, field.shape) : undefined;
  const means = problem.fields.some(({ mass }) => mass === undefined) ? meansIn(problem, field) : [];
  return componentsOf(field).map(({ values }, at) => ({
    mean: problem.fields[at].mass ?? means[at],
    ...rangeOf(depths ? values.filter((_, sample) => depths[sample] > 0) : values),
  }));
}
