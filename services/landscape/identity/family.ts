// Equal energy and topology make a family of a built-in energy's soft states. A typed energy's must agree in more.

import { energyOn } from '../../energy/choose.ts';
import { groupOf, symmetriesOf } from '../../energy/symmetry/find.ts';
import { ANY_AMOUNTS } from '../../energy/symmetry/flows.ts';
import type { Group, Motion } from '../../energy/symmetry/group.ts';
import { coordinatesOf, rearranged, stridesOf, sumOverAxes } from '../../field/indexing.ts';
import { keyOf } from '../../field/mixing.ts';
import { powerOf, sidesOf } from '../../field/series.ts';
import { turnField } from '../../field/symmetry.ts';
import type { Alignment } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { hasShape } from '../../model/walls.ts';
import { nearestBelow } from './align-states.ts';
import { type Comparable, covariancesOf, meansOf, mixedComparable } from './comparable.ts';

/** Within a family, the means differ by less than this, and each contact by less than this share of them all. */
const SLACK = 0.01;
/** The same for the distance between the states, averaged along the directions that a template leaves free. */
const PROFILE_SLACK = 0.03;
/** A template that changes the energy by less than this share holds nothing in place. */
const WEAK_PINNING = 1e-4;

/** A series with the products of the state's slope along this axis. */
function slopeAlong(state: Comparable, axis: number, length: number): Comparable {
  const [{ reach }] = state.parts;
  const [sides, strides] = [sidesOf(reach), stridesOf(sidesOf(reach))];
  const periods = sumOverAxes(sides, (each, index) => (each === axis ? Math.abs(index - reach[axis]) : 0));
  const slope = (values: Float64Array): Float64Array => {
    if (!state.walls?.[axis]) return values.map((value, at) => (periods[at] * value) / length);
    // Between walls, a sine stands in for the cosine of half a period less.
    const flipped = rearranged(
      values,
      sides,
      (each, index) => strides[each] * (each === axis ? sides[axis] - 1 - index : index),
    );
    return values.map((value, at) => (periods[at] * value - (value - flipped[at]) / 4) / length);
  };
  return { ...state, parts: state.parts.map(({ re, im }) => ({ reach, re: slope(re), im: slope(im) })) };
}

/** The mean of ∇a·∇b for each pair of fields: how much of each touches the other. Sliding pieces about keeps it. */
function contactsOf(state: Comparable, lengths: readonly number[]): number[][] {
  return lengths
    .map((length, axis) => covariancesOf(slopeAlong(state, axis, length)))
    .reduce((total, own) => total.map((row, a) => row.map((each, b) => each + own[a][b])));
}

function isMadeAlike(a: Comparable, b: Comparable, lengths: readonly number[]): boolean {
  // A lone field's contact follows from its energy, and if it is free, a flat interface slides and takes its mean along.
  if (a.parts.length === 1) return true;
  const isNear = (first: number[], second: number[], slack: number): boolean =>
    first.every((each, at) => Math.abs(each - second[at]) <= slack);
  const [first, second] = [a, b].map((each) => contactsOf(each, lengths));
  const total = second.reduce((sum, row, at) => sum + row[at], 0);
  return isNear(meansOf(a), meansOf(b), SLACK) && isNear(first.flat(), second.flat(), SLACK * total + 1e-12);
}

function averagedAlong(state: Comparable, directions: readonly number[][]): Comparable {
  const [{ reach, re }] = state.parts;
  const isKept = Array.from(re, (_, at) => {
    const indices = coordinatesOf(at, sidesOf(reach));
    return directions.every(
      (line) => line.reduce((sum, each, axis) => sum + each * (indices[axis] - reach[axis]), 0) === 0,
    );
  });
  const kept = (values: Float64Array): Float64Array => values.map((each, at) => (isKept[at] ? each : 0));
  const parts = state.parts.map((part) => ({ reach, re: kept(part.re), im: kept(part.im) }));
  return { ...state, parts, power: parts.reduce((sum, part) => sum + powerOf(part), 0) };
}

/** The directions in which pieces may slide. Nothing if those are all that there are. */
function looseDirections(problem: Problem, { slides, screws }: Group, field: ReducedField): number[][] | undefined {
  const axes = [...field.shape.keys()];
  const periodic = axes.filter((axis) => !field.walls?.[axis]);
  if (slides.length + screws.length === periodic.length) return undefined;
  const energy = energyOn(problem, field).total();
  const still = { order: axes, flips: axes.map(() => false), negate: false };
  const isWeak = (line: number): boolean =>
    ANY_AMOUNTS.every((amount) => {
      const cells = field.shape.map((side, axis) => (axis === line ? Math.ceil(amount * side) : 0));
      return (
        Math.abs(energyOn(problem, turnField(field, still, cells)).total() - energy) <= WEAK_PINNING * Math.abs(energy)
      );
    });
  return [...slides, ...periodic.filter(isWeak).map((line) => axes.map((axis) => Number(axis === line)))];
}

/** Whether sliding the pieces of `state` could make `landed`, which is of `field`. `best` is their nearest alignment. */
export function couldSlideTo(
  problem: Problem,
  state: Comparable,
  landed: Comparable,
  field: ReducedField,
  best: Alignment,
): boolean {
  const group = groupOf(problem);
  // Pieces may slide along a curved rim, which no direction of the box follows.
  if (!group || hasShape(problem)) return true;
  const motions: Motion[] = [best, ...symmetriesOf(problem)];
  const mixings = new Map(motions.map(({ mixing = group.mixings[0] }) => [keyOf(mixing), mixing]));
  if (![...mixings.values()].some((mixing) => isMadeAlike(mixedComparable(state, mixing), landed, field.lengths)))
    return false;
  const loose = looseDirections(problem, group, field);
  if (!loose) return true;
  const [first, second] = [state, landed].map((each) => averagedAlong(each, loose));
  return nearestBelow(problem, first, second, PROFILE_SLACK, true) !== undefined;
}
