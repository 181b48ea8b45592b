import { isDeepStrictEqual } from 'node:util';
import type { Motion } from '../../energy/symmetry/group.ts';
import { stridesOf } from '../../field/indexing.ts';
import { seriesOf, sidesOf, truncate } from '../../field/series.ts';
import { boxSymmetries, inverted, turnField, turnVector } from '../../field/symmetry.ts';
import { reduce } from '../../functional/reduced.ts';
import { sourceOf } from '../../functional/typed/source.ts';
import type { Alignment, Symmetry } from '../../model/outcomes.ts';
import { type Problem, type ReducedField, wallsOf } from '../../model/problem.ts';
import { wallsTouched } from '../../model/shape-names.ts';
import type { Topology } from '../../model/topology.ts';
import { classify, strongestOf } from './classify.ts';
import { latticeBasis } from './lattice.ts';

export function symmetriesOf(problem: Problem): Motion[] {
  const [identity] = boxSymmetries(problem.domain.lengths, false);
  if (problem.energy.formula !== undefined)
    return [
      {
        ...identity,
        ...(!reduce(problem).hasSections && sourceOf(problem).density.roles.has('position') && { slides: [] }),
      },
    ];
  return boxSymmetries(problem.domain.lengths, reduce(problem).hasNegation, wallsOf(problem));
}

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

/** The symmetry that gives a layer a normal like [1 0 0], a tube an axis like [0 0 1], and the low phase inside, on the first walls. */
function standardSymmetry(problem: Problem, topology: Topology): Symmetry {
  const ranked = symmetriesOf(problem).map((symmetry) => {
    const entries = turnedDirections(topology, symmetry).flat();
    const key = [
      symmetry.negate ? -topology.enclosed : topology.enclosed,
      entries.filter((entry) => entry < 0).length,
      ...entries.map((entry) => (topology.normal.length > 0 ? -entry : entry)),
      ...turnedContacts(topology, symmetry),
    ];
    return { symmetry, key };
  });
  const compare = (a: number[], b: number[]): number => a.map((entry, i) => entry - b[i]).find(Boolean) ?? 0;
  return ranked.sort((a, b) => compare(a.key, b.key))[0].symmetry;
}

/** The parts of a topology that neither a symmetry of the box nor a slide within a family changes. */
export function signatureOf(problem: Problem, topology: Topology): string {
  const phases = topology.phases.map(({ ranks, eulerCharacteristic }) => `${ranks}:${eulerCharacteristic}`);
  if (reduce(problem).hasNegation) phases.sort();
  const symmetry = standardSymmetry(problem, topology);
  const contacts = topology.walls ? [turnedContacts(topology, symmetry)] : [];
  const kind = topology.hasJunctions ? 'junctions' : topology.morphology;
  return [kind, ...phases, turnedDirections(topology, symmetry).join(';'), ...contacts].join('|');
}

/** Whole cells that bring the enclosed phase, or a layer's hole, to the middle of the box. */
function centringCells(problem: Problem, field: ReducedField, topology: Topology): number[] {
  const { reach, re, im } = truncate(
    seriesOf(strongestOf(field)),
    field.shape.map(() => 1),
  );
  const inner = topology.enclosed || (reduce(problem).mass < 0 ? 1 : -1);
  return stridesOf(sidesOf(reach)).map((stride, axis) => {
    const first = (re.length - 1) / 2 + stride;
    if (field.walls?.[axis] || Math.hypot(re[first], im[first]) < 1e-6) return 0;
    const sign = topology.morphology === 'perforated' && topology.normal[axis] === 0 ? -inner : inner;
    const peak = -Math.atan2(sign * im[first], sign * re[first]) / (2 * Math.PI);
    return Math.round((0.5 - peak) * field.shape[axis]);
  });
}

/**
 * Turns and centres a state, so that its entry does not depend on how the run that found it lay. `back` undoes that.
 * The topology is that of the turned field, which a shift by whole cells does not change.
 */
export function standardPose(
  problem: Problem,
  field: ReducedField,
  given: Topology = classify(field),
): { field: ReducedField; topology: Topology; back: Alignment } {
  const [symmetry, [identity]] = [standardSymmetry(problem, given), symmetriesOf(problem)];
  const isTurned = !isDeepStrictEqual(symmetry, identity);
  const turned = isTurned ? turnField(field, symmetry) : field;
  const topology = isTurned ? classify(turned) : given;
  const cells = identity.slides ? turned.shape.map(() => 0) : centringCells(problem, turned, topology);
  const shift = cells.map((each, axis) => each / turned.shape[axis]);
  return {
    field: turnField(turned, identity, cells),
    topology,
    back: inverted({ order: symmetry.order, flips: symmetry.flips, negate: symmetry.negate, shift }),
  };
}
