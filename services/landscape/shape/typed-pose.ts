// The pose and the signature of a state of a typed energy, under the symmetries that it has.

import { followedBy, type Group, type Motion } from '../../energy/symmetry/group.ts';
import { keyOf, rowsOf } from '../../field/mixing.ts';
import { MORPHOLOGIES } from '../../model/choices.ts';
import type { Symmetry } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Topology } from '../../model/topology.ts';
import { compareKeys, poseKey, signatureAfter } from './orientation.ts';
import { exchangedRows, type Part, Parts } from './parts.ts';
import { Namer } from './typed-names.ts';

function turnsOf({ placings }: Group): Symmetry[] {
  return [
    ...new Map(placings.map(({ order, flips }) => [`${order}/${flips}`, { order, flips, negate: false }])).values(),
  ];
}

/** The topology with its label, and for several fields, a signature of them all that no symmetry changes. */
export function readTyped(
  problem: Problem,
  group: Group,
  field: ReducedField,
  { label: _, ...given }: Topology,
): { topology: Topology; signature?: string } {
  const parts = new Parts(problem, group, field, given);
  const label = new Namer(problem, group, parts).label(given);
  const topology = { ...given, ...(label && { label }) };
  if (problem.fields.length === 1) return { topology };
  const all = [...parts.vectors, ...exchangedRows(group, parts.scalars).map((row) => parts.made(row))];
  const signatures = turnsOf(group).map((turn) =>
    all
      .map((part) => signatureAfter(part.topology, turn))
      .sort()
      .join(' & '),
  );
  return { topology, signature: signatures.sort()[0] };
}

/** Of the symmetries that move the field by whole cells, the one whose fields come first in a fixed order of shapes. */
export function standardMotion(problem: Problem, group: Group, field: ReducedField, topology: Topology): Motion {
  const parts = new Parts(problem, group, field, topology);
  // One field has its low phase inside, as a built-in energy has. Of several, those that form droplets come first.
  const sign = problem.fields.length === 1 ? 1 : -1;
  const keyFor = (motion: Motion): number[][] => {
    const rows = rowsOf(motion.mixing ?? group.mixings[0]);
    const all: Part[] = [...parts.vectors, ...parts.scalars.map((at) => parts.made(rows[at]))];
    return [
      ...all.map(({ topology: { enclosed, morphology, count } }) => [
        sign * enclosed,
        MORPHOLOGIES.indexOf(morphology),
        count,
      ]),
      ...all.map((part) => poseKey(part.topology, motion)),
      all.map(({ mean }) => -Math.round(100 * mean)),
    ];
  };
  const firstOf = (motions: Motion[]): Motion =>
    motions
      .map((motion) => ({ motion, key: keyFor(motion) }))
      .reduce((best, each) =>
        (each.key.map((own, at) => compareKeys(own, best.key[at])).find(Boolean) ?? 0) < 0 ? each : best,
      ).motion;
  const isOnGrid = ({ order, shift = [] }: Motion): boolean =>
    shift.every((each, axis) => Math.abs(Math.sin(Math.PI * each * field.shape[order[axis]])) < 1e-9);
  // Placings that differ only in their shift give the same shapes.
  const kindOf = ({ order, flips, mixing = [] }: Motion): string => `${order}/${flips}/${keyOf(mixing)}`;
  const onGrid = group.placings.filter(isOnGrid);
  const kinds = onGrid.map(kindOf);
  const placings = onGrid.filter((_, at) => kinds.indexOf(kinds[at]) === at);
  const mixings = (group.isListed ? group.mixings.slice(1) : group.generators).slice(
    0,
    parts.scalars.length > 0 ? undefined : 0,
  );
  const bestFor = (placing: Motion): Motion => {
    const best = firstOf([placing, ...mixings.map((mixing) => followedBy(placing, mixing))]);
    return group.isListed || best === placing ? best : bestFor(best);
  };
  const first = bestFor(placings[0]);
  // Shapes are ranked before directions, so with many mixings, the first placing's choice is where the others begin.
  return firstOf(
    placings.map((placing) => bestFor(!group.isListed && first.mixing ? followedBy(placing, first.mixing) : placing)),
  );
}
