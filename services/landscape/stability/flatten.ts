// A state that is constant along some axes is certified on few samples along those.

import { componentsOf, eachComponent } from '../../field/components.ts';
import { powerProfiles, type Series, seriesOf, synthesize, truncate } from '../../field/series.ts';
import { reduce } from '../../functional/reduced.ts';
import { fastSize } from '../../model/grid.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';

/** This many samples, and those of the leading wave, hold the lowest modes. */
const FLAT_AXIS_SAMPLES = 16;
/** Of the variance along the most varied axis. */
const FLAT_SHARE = 1e-5;

function seriesOfEach(field: ReducedField): Series[] {
  return componentsOf(field).map((each) => seriesOf(each));
}

/** Those along which no field varies. */
export function flatAxesOf(
  field: ReducedField,
  series: readonly Series[] = seriesOfEach(field),
  share: number = FLAT_SHARE,
): boolean[] {
  const profiles = series.map(powerProfiles);
  const variances = field.shape.map((_, axis) =>
    Math.max(...profiles.map((each) => each[axis].subarray(1).reduce((sum, power) => sum + power, 0))),
  );
  return variances.map((variance) => variance < share * Math.max(...variances));
}

/** Makes the field exactly constant along axes where it nearly is, unless the energy varies along them. */
export function flatten(
  problem: Problem,
  field: ReducedField,
  share?: number,
): { flat: boolean[]; field: ReducedField } {
  const { general, wave = 0, shortestWave = wave } = reduce(problem);
  const series = seriesOfEach(field);
  // A wall may twist the modes of a formula that names its axis.
  const mayFlatten = (axis: number): boolean =>
    !general?.variedAxes.includes(axis) && (reduce(problem).hasSections || !field.walls?.[axis]);
  const flat = flatAxesOf(field, series, share).map((isFlat, axis) => isFlat && mayFlatten(axis));
  if (!flat.includes(true)) return { flat, field };
  const few = field.lengths.map((length) =>
    fastSize(Math.max(FLAT_AXIS_SAMPLES, FLAT_AXIS_SAMPLES / 2 + (1.5 * shortestWave * length) / Math.PI)),
  );
  const shape = field.shape.map((side, axis) => (flat[axis] ? Math.min(side, few[axis]) : side));
  const reach = series[0].reach.map((each, axis) => (flat[axis] ? 0 : each));
  return {
    flat,
    field: eachComponent(field, (each, at) => ({
      ...each,
      shape,
      values: synthesize(truncate(series[at], reach), shape),
    })),
  };
}
