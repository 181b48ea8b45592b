import { symmetriesOf } from '../../energy/symmetry/find.ts';
import { rangeOf } from '../../field/statistics.ts';
import { toReduced, unitsOf } from '../../functional/reduced.ts';
import type { Network } from '../../model/network.ts';
import { sampledAxes, sectionProblem, squeezed } from '../../model/section.ts';
import { openEngine } from '../../ritz/engines/select.ts';
import { networkToReduced } from '../../ritz/network.ts';
import { networkDistance } from './align-networks.ts';
import { comparable } from './comparable.ts';
import { alignWithin } from './distance.ts';
import type { Comparison, Verdict } from './find-match.ts';

/** Networks, and sections of a box in more than four dimensions. Each is compared on the axes that it varies along. */
export async function compareGridless({ problem, field, candidates, firstField }: Comparison): Promise<Verdict> {
  const [{ id, isFamily, radius }, next] = candidates;
  if (!firstField) return { needs: id };
  const missed: Verdict = isFamily ? { match: { id } } : next ? { needs: next.id } : {};
  const axes = sampledAxes(field);
  if (String(axes) !== String(sampledAxes(firstField)) || Boolean(field.through) !== Boolean(firstField.through))
    return missed;
  const section = sectionProblem(problem, axes);
  const [state, landed] = [firstField, field].map((each) => toReduced(section, squeezed(each)));
  // Weak patterns all lie near each other.
  const { min, max } = rangeOf(landed.values);
  const reach = field.network ? radius * Math.min(1, (max - min) / 2 + 0.01) : radius;
  let distance: number | undefined;
  if (field.through) {
    const [first, second] = [firstField, field].map(({ network }) => networkToReduced(problem, network as Network));
    distance = await networkDistance(await openEngine('auto'), problem, first, second, reach);
  } else
    distance = alignWithin(
      comparable(state, reach / 20),
      comparable(landed, reach / 20),
      symmetriesOf(section),
      reach,
    )?.distance;
  return distance !== undefined && distance <= reach
    ? { match: { id, distance: unitsOf(problem).field * distance } }
    : missed;
}
