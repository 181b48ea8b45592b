// What a symmetry of the box makes of a topology.

import { turnVector } from '../../field/symmetry.ts';
import type { Symmetry } from '../../model/outcomes.ts';
import { wallsTouched } from '../../model/shape-names.ts';
import type { Topology } from '../../model/topology.ts';
import { latticeBasis } from './lattice.ts';

/** The walls that each piece touches once it is turned: those of the low phase, then −1, then those of the high one. */
function turnedContacts({ walls, phases }: Topology, { order, flips, negate }: Symmetry): number[] {
  if (!walls) return [];
  const turned = (contact: number): number =>
    order.reduce((bits, from, axis) => {
      const ends = wallsTouched(contact, from);
      return bits | ((flips[axis] && ends % 3 !== 0 ? 3 - ends : ends) << (2 * axis));
    }, 0);
  const [low, high] = (negate ? phases.toReversed() : phases).map(({ contacts = [] }) =>
    contacts.map(turned).sort((a, b) => a - b),
  );
  return [...low, -1, ...high];
}

function turnedDirections({ normal, axis, secondAxis }: Topology, symmetry: Symmetry): number[][] {
  const directions = [normal, axis, secondAxis].filter((vector) => vector.length > 0);
  return latticeBasis(directions.map((vector) => turnVector(vector, symmetry)));
}

/** Least for a layer with a normal like [1 0 0], a tube with an axis like [0 0 1], and the low phase inside, on the first walls. */
export function poseKey(topology: Topology, symmetry: Symmetry): number[] {
  const entries = turnedDirections(topology, symmetry).flat();
  return [
    symmetry.negate ? -topology.enclosed : topology.enclosed,
    entries.filter((entry) => entry < 0).length,
    ...entries.map((entry) => (topology.normal.length > 0 ? -entry : entry)),
    ...turnedContacts(topology, symmetry),
  ];
}

export function compareKeys(a: readonly number[], b: readonly number[]): number {
  return a.map((entry, i) => entry - b[i]).find(Boolean) ?? a.length - b.length;
}

/** The parts of the turned topology that no slide within a family changes. */
export function signatureAfter(topology: Topology, symmetry: Symmetry, arePhasesAlike: boolean = false): string {
  const phases = topology.phases.map(({ ranks, eulerCharacteristic }) => `${ranks}:${eulerCharacteristic}`);
  if (arePhasesAlike) phases.sort();
  const contacts = topology.walls ? [turnedContacts(topology, symmetry)] : [];
  const kind = topology.hasJunctions ? 'junctions' : topology.morphology;
  return [kind, ...phases, turnedDirections(topology, symmetry).join(';'), ...contacts].join('|');
}
