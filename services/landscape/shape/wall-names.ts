// What one field's state is called beside real walls: which phase touches which of them.

import { rangeOf } from '../../field/statistics.ts';
import { AXIS_NAMES, type Problem, type ReducedField } from '../../model/problem.ts';
import { listed, wallsTouched } from '../../model/shape-names.ts';
import type { Phase, Topology } from '../../model/topology.ts';
import { confinedAxes, facesNamed } from '../../model/walls.ts';

export function facesTouched(contact: number, dim: number): string[] {
  return AXIS_NAMES.slice(0, dim).flatMap((name, axis) =>
    facesNamed(name).filter((_, end) => (wallsTouched(contact, axis) >> end) & 1),
  );
}

/** Of a field that keeps to one phase: 0 for the low, and 1 for the high. */
export function solePhase(values: Float64Array): number | undefined {
  const { min, max } = rangeOf(values);
  return min > 0 ? 1 : max < 0 ? 0 : undefined;
}

/** Nothing unless one phase fills the box, and departs from its value only beside the walls. */
export function boundaryLayerLabel(
  problem: Problem,
  { values }: ReducedField,
  { morphology, normal, count, phases }: Topology,
  names: readonly string[],
): string | undefined {
  const [phase, axis] = [solePhase(values), normal.findIndex(Boolean)];
  if (phase === undefined || morphology !== 'lamellar' || count > 2 || !confinedAxes(problem).includes(axis))
    return undefined;
  const { contacts = [] } = phases[Number(phases[1].volumeFraction < phases[0].volumeFraction)];
  const ends = facesNamed(AXIS_NAMES[axis]);
  const faces = ends.filter((face) => contacts.some((each) => facesTouched(each, problem.domain.dim).includes(face)));
  return faces.length === count ? `${names[phase]}, with a boundary layer on ${listed(faces)}` : undefined;
}

/** Nothing if the name that it has between mirrors says as much. */
export function wallLabel(problem: Problem, topology: Topology, names: readonly string[]): string | undefined {
  const [{ morphology, normal, count, enclosed, phases }, { dim }] = [topology, problem.domain];
  const facesOf = ({ contacts = [] }: Phase): string[] => [
    ...new Set(contacts.flatMap((each) => facesTouched(each, dim))),
  ];
  if (morphology === 'droplet') {
    const inner = Number(enclosed > 0);
    const [faces, pieces] = [facesOf(phases[inner]), phases[inner].contacts ?? []];
    if (pieces.length === 0 || pieces.includes(0) || topology.isElongated) return undefined;
    return `${pieces.length > 1 ? `${pieces.length} droplets` : 'droplet'} of ${names[inner]} on ${listed(faces)}`;
  }
  if (morphology !== 'lamellar' || normal.filter(Boolean).length > 1) return undefined;
  const axis = normal.findIndex(Boolean);
  const real = confinedAxes(problem);
  if (!real.includes(axis)) {
    const layers = topology.walls?.[axis] ? count + 1 : 2 * count;
    return `${layers} layers normal to the ${listed(real.map((each) => AXIS_NAMES[each]))} walls, stacked along ${AXIS_NAMES[axis]}`;
  }
  const [low, high] = facesNamed(AXIS_NAMES[axis]);
  const on = (face: string): number => phases.findIndex((phase) => facesOf(phase).includes(face));
  const thinner = Number(phases[1].volumeFraction <= phases[0].volumeFraction);
  if (count === 1) return `film of ${names[thinner]} on ${on(low) === thinner ? low : high}`;
  const ends = on(low) === on(high) ? `${names[on(low)]} on both` : `${names[on(low)]} on ${low}`;
  return `${count + 1} layers parallel to the ${AXIS_NAMES[axis]} walls, ${ends}`;
}
