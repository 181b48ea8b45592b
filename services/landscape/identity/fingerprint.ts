import { groupOf } from '../../energy/symmetry/find.ts';
import { componentsOf } from '../../field/components.ts';
import { coordinatesOf } from '../../field/indexing.ts';
import { mixedBy } from '../../field/mixing.ts';
import { seriesOf, sidesOf, truncate } from '../../field/series.ts';
import { periodicStandIn } from '../../field/walls.ts';
import { reduce } from '../../functional/reduced.ts';
import { type Problem, product, type ReducedField } from '../../model/problem.ts';
import { exchangedRows } from '../shape/parts.ts';

/** At the least, in periods along each axis. */
const REACH = 4;

/**
 * The sizes of a field's long waves, summed over its fields and over the waves that the box's symmetries exchange. No shift or turn changes it,
 * so the distance between two is a lower bound on that of the aligned fields. The field is in the reduced variable.
 */
export function fingerprintOf(problem: Problem, field: ReducedField): Float64Array {
  const { wave = 0 } = reduce(problem);
  const reach = problem.domain.lengths.map((length) =>
    Math.max(REACH, Math.ceil((1.5 * wave * length) / (2 * Math.PI))),
  );
  const group = groupOf(problem);
  const isExchanged = group && group.turns.length === 0 && problem.fields.length > 1;
  const all = isExchanged ? mixedBy(field, exchangedRows(group, [...problem.fields.keys()])) : field;
  const parts = componentsOf(all).map((each) => truncate(seriesOf(periodicStandIn(each)), reach));
  const likeness = problem.domain.lengths.map((length, axis) => `${length} ${field.walls?.[axis]}`);
  const keyOf = (periods: number[]): string =>
    periods
      .map((each, axis) => `${likeness[axis]} ${Math.abs(each)}`)
      .sort()
      .join();
  // Every wave in reach has its place, whether or not this field's grid holds it.
  const powers = new Map<string, number>();
  const sides = reach.map((each) => each + 1);
  for (let at = 0; at < product(sides); at++) powers.set(keyOf(coordinatesOf(at, sides)), 0);
  for (const series of parts)
    for (let at = 0; at < series.re.length; at++) {
      const key = keyOf(coordinatesOf(at, sidesOf(series.reach)).map((index, axis) => index - series.reach[axis]));
      powers.set(key, Number(powers.get(key)) + series.re[at] ** 2 + series.im[at] ** 2);
    }
  return Float64Array.from(powers.values(), (power) => Math.sqrt(power / parts.length));
}
