import { componentsOf } from '../../field/components.ts';
import { type Mixing, rowsOf } from '../../field/mixing.ts';
import { powerOf, powerProfiles, reachHolding, type Series, seriesOf, truncate } from '../../field/series.ts';
import { periodicStandIn } from '../../field/walls.ts';
import type { ReducedField } from '../../model/problem.ts';

/** Shifts are searched on the low modes that hold all but this share of the variance. */
const SEARCH_LOSS = 0.003;
/** Modes with less power than this, all together, cannot change a distance by more than roundoff does. */
const NEGLIGIBLE_POWER = 1e-16;

/** A state made ready for many comparisons. */
export interface Comparable {
  /** One for each field, all of one reach. Each is divided by the root of their number, so that powers add up to a mean. */
  parts: Series[];
  power: number;
  searchReach: number[];
  /** Axes along which it cannot be shifted. */
  walls?: boolean[];
}

function meanIn({ re }: Series): number {
  return re[(re.length - 1) / 2];
}

function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

function profilesOf(parts: readonly Series[]): Float64Array[] {
  return parts
    .map(powerProfiles)
    .reduce((total, own) => total.map((profile, axis) => profile.map((power, k) => power + own[axis][k])));
}

function partsOf(field: ReducedField, negligible: number): Series[] {
  const components = componentsOf(field).map(periodicStandIn);
  if (components.length === 1) return [seriesOf(components[0], negligible)];
  const scale = 1 / Math.sqrt(components.length);
  const whole = components.map((each) => seriesOf({ ...each, values: each.values.map((value) => scale * value) }));
  const reach = reachHolding(profilesOf(whole), negligible);
  return whole.map((each) => truncate(each, reach));
}

/** Distances from it hold to about `accuracy`. */
export function comparable(field: ReducedField, accuracy: number = 0): Comparable {
  const parts = partsOf(field, Math.max(NEGLIGIBLE_POWER, accuracy ** 2 / field.shape.length));
  const power = sumOf(parts.map(powerOf));
  const variance = power - sumOf(parts.map((each) => meanIn(each) ** 2));
  const searchReach = reachHolding(profilesOf(parts), Math.max(SEARCH_LOSS * variance, NEGLIGIBLE_POWER));
  return { parts, power, walls: field.walls, searchReach };
}

export function mixedComparable(given: Comparable, mixing: Mixing): Comparable {
  const [{ reach, re: first }, count] = [given.parts[0], given.parts.length];
  const parts = rowsOf(mixing).map((row) => {
    const [re, im] = [new Float64Array(first.length), new Float64Array(first.length)];
    for (const [from, source] of given.parts.entries()) {
      const factor = row[from];
      for (let at = 0; factor !== 0 && at < re.length; at++) {
        re[at] += factor * source.re[at];
        im[at] += factor * source.im[at];
      }
    }
    re[(re.length - 1) / 2] += row[count] / Math.sqrt(count);
    return { reach, re, im };
  });
  return { ...given, parts, power: sumOf(parts.map(powerOf)) };
}

export function meansOf({ parts }: Comparable): number[] {
  return parts.map((part) => Math.sqrt(parts.length) * meanIn(part));
}

/** Of each field with each. */
export function covariancesOf({ parts }: Comparable): number[][] {
  const middle = (parts[0].re.length - 1) / 2;
  return parts.map((first) =>
    parts.map((second) => {
      let sum = 0;
      for (let at = 0; at < middle; at++) sum += first.re[at] * second.re[at] + first.im[at] * second.im[at];
      return 2 * parts.length * sum;
    }),
  );
}
