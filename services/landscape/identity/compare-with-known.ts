import { rangeOf } from '../../field/statistics.ts';
import type { Network } from '../../model/network.ts';
import { MAX_GRID_DIM } from '../../model/problem.ts';
import { sampledAxes, sectionProblem, squeezed } from '../../model/section.ts';
import { openEngine } from '../../ritz/engines/select.ts';
import { networkToReduced } from '../../ritz/network.ts';
import { networkDistance } from './align-networks.ts';
// Compares a field with catalogued ones, on whichever thread calls it.

import { LRUCache } from 'lru-cache';
import { reduce, toReduced, unitsOf } from '../../functional/reduced.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { OF_STATES } from '../crystal/operations.ts';
import { crystalDistance } from '../crystal/overlay.ts';
import { type Peaks, peaksOf } from '../crystal/peaks.ts';
import { symmetriesOf } from '../shape/pose.ts';
import { type Aligned, alignedDistance, alignWithin, type Comparable, comparable } from './distance.ts';
import type { Candidate } from './state-index.ts';

export interface Comparison {
  problem: Problem;
  field: Field;
  edition: string;
  candidates: Candidate[];
  /** That of the first candidate, once it has been asked for. */
  firstField?: Field;
}

export type Verdict = { match?: Partial<Aligned> & { id: string } } | { needs: string };

const ready = new LRUCache<string, Comparable>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: ({ series }: Comparable): number => 2 * series.re.byteLength + 1024,
});

const crystals = new LRUCache<string, Peaks>({
  maxSize: 2 ** 19,
  sizeCalculation: ({ waves }: Peaks): number => waves.length + 16,
});

/** Crystals lie in boxes of their own, so no alignment of a box brings one onto another. */
function compareCrystals({ problem, field, edition, candidates, firstField }: Comparison): Verdict {
  const peaksIn = (each: Field): Peaks => peaksOf(toReduced(problem, each), OF_STATES.field);
  let landed: Peaks | undefined;
  for (const [place, { id, isFamily, radius }] of candidates.entries()) {
    const state = crystals.get(`${edition}/${id}`) ?? (place === 0 && firstField ? peaksIn(firstField) : undefined);
    if (!state) return { needs: id };
    crystals.set(`${edition}/${id}`, state);
    landed ??= peaksIn(field);
    // What the lattice leaves out of one field, it may have taken into the other.
    const reach = radius + Math.sqrt(state.leftover + landed.leftover);
    const distance = crystalDistance(state, landed, OF_STATES.cell, reach, reduce(problem).hasNegation);
    if (distance !== undefined) return { match: { id, distance: unitsOf(problem).field * distance } };
    if (isFamily) return { match: { id } };
  }
  return {};
}

/** Networks, and sections of a box in more than four dimensions. Each is compared on the axes that it varies along. */
async function compareGridless({ problem, field, candidates, firstField }: Comparison): Promise<Verdict> {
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

/** The first candidate that the field is, with the alignment that brings that state onto the field. */
export function compareWithKnown(comparison: Comparison): Verdict | Promise<Verdict> {
  const { problem, field, edition, candidates, firstField } = comparison;
  if (problem.cell) return compareCrystals(comparison);
  if (field.network || problem.dim > MAX_GRID_DIM) return compareGridless(comparison);
  const symmetries = symmetriesOf(problem);
  const accuracy = Math.min(...candidates.map(({ radius }) => radius)) / 20;
  let landed: Comparable | undefined;
  for (const [place, { id, isFamily, radius }] of candidates.entries()) {
    const given = place === 0 ? firstField : undefined;
    const state = ready.get(`${edition}/${id}`) ?? (given && comparable(toReduced(problem, given)));
    if (!state) return { needs: id };
    ready.set(`${edition}/${id}`, state);
    landed ??= comparable(toReduced(problem, field), accuracy);
    const aligned = isFamily
      ? alignedDistance(state, landed, symmetries)
      : alignWithin(state, landed, symmetries, radius);
    if (aligned) return { match: { ...aligned, distance: unitsOf(problem).field * aligned.distance, id } };
  }
  return {};
}
