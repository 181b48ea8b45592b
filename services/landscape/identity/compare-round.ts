// States in a disc, ball or cylinder are compared by figures that no turn or reflection changes.

import { LRUCache } from 'lru-cache';
import { groupOf } from '../../energy/symmetry/find.ts';
import { chartOf } from '../../field/chart/charts.ts';
import type { RoundChart } from '../../field/chart/round-chart.ts';
import { componentsOf } from '../../field/components.ts';
import { mixedBy, rowsOf } from '../../field/mixing.ts';
import { resample } from '../../field/series.ts';
import { differenceNorms } from '../../field/statistics.ts';
import { defaultGrid } from '../../functional/grid.ts';
import { reduce, toReduced } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { allocate, type Vector } from '../../native/vectors.ts';
import type { Comparison, Verdict } from './find-match.ts';

/** In widths, the lengths over which the field is blurred. A blurred field's moments show how its domains are arranged. */
const BLURS = [0, 3, 8];
const POWERS = [1, 2, 3];
/** The moments' own error, from the samples at the rim. */
const SAME_MOMENTS = 2e-3;

/** The means of powers of each field, plain and blurred, over each circle or sphere about the centre. */
function momentsOf(problem: Problem, field: ReducedField): Vector {
  const shape = defaultGrid(problem);
  const chart = chartOf(problem, shape) as RoundChart;
  const waves = chart.waves();
  const upright = waves.squares(2);
  const squares = waves.squares(0).map((square, at) => square + upright[at]);
  const moments = componentsOf(resample(field, shape)).flatMap(({ values }) => {
    const nodal = chart.nodesOf(values);
    return BLURS.flatMap((blur) => {
      const table = squares.map((square) => Math.exp((-square * (blur * reduce(problem).width) ** 2) / 2));
      const blurred = waves.filter(nodal, table, allocate(chart.size));
      return POWERS.flatMap((power) => chart.shellMeans(blurred.map((value) => value ** power)));
    });
  });
  return Float64Array.from(moments);
}

const known = new LRUCache<string, Vector>({ maxSize: 32 * 2 ** 20, sizeCalculation: ({ byteLength }) => byteLength });

/** The candidates' energies already agree with the field's. A turn is no alignment of a box, so a match has none. */
export function compareRound({ problem, field, edition, candidates, firstField }: Comparison): Verdict {
  let twins: Vector[] | undefined;
  for (const [place, { id, isFamily, radius }] of candidates.entries()) {
    const given = place === 0 ? firstField : undefined;
    const state = known.get(`${edition}/${id}`) ?? (given && momentsOf(problem, toReduced(problem, given)));
    if (!state) return { needs: id };
    known.set(`${edition}/${id}`, state);
    twins ??= (groupOf(problem)?.mixings ?? []).map((mixing) =>
      momentsOf(problem, mixedBy(toReduced(problem, field), rowsOf(mixing))),
    );
    if (isFamily || twins.some((twin) => differenceNorms(twin, state).l2 < Math.max(radius, SAME_MOMENTS)))
      return { match: { id } };
  }
  return {};
}
