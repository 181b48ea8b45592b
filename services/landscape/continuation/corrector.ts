// Pseudo-arclength: Newton's method for the fields and the number together, in a plane that lies across the curve.

import { largestSize } from '../../field/statistics.ts';
import { defaultTolerance } from '../../functional/reduced.ts';
import { allocate, combine, copyOf, dot, type Vector } from '../../native/vectors.ts';
import { type GmresOptions, solveGeneral } from '../../optimize/gmres.ts';
import { removeComponents } from '../../optimize/lobpcg.ts';
import { squaredSize } from '../../optimize/residual.ts';
import { NEWTON_REACH } from '../descent/relax.ts';
import type { Family, Slice } from './family.ts';

const TOLERANCE = 1e-9;
const MOST_STEPS = 10;
/** As shares of the range: the step of a difference in the number, and the least that rounding allows. */
const NUDGE = { usual: 1e-5, least: 1e-7 };
const INNER = { mostSteps: 200, leastSteps: 30, mostBytes: 2 ** 29 };

/** A steady state of one of the family's problems. */
export interface Solution {
  place: Vector;
  slice: Slice;
  idle: Vector[];
  steps: number;
}

export interface Station extends Solution {
  /** Of unit length, and the way that the curve is being followed. */
  tangent: Vector;
  /** The change of the force with the last entry of the place. */
  slope: Vector;
}

export const fieldsOf = (place: Vector): Vector => place.subarray(0, -1);
export const numberOf = (place: Vector): number => place[place.length - 1];

export function moved(place: Vector, direction: Vector, length: number): Vector {
  const sum = allocate(place.length);
  combine([sum], [place, direction], [1, length]);
  return sum;
}

/** Of unit length, and with no part along the idle modes. */
export function directionOf(change: Vector, idle: readonly Vector[]): Vector {
  const direction = copyOf(change);
  removeComponents(fieldsOf(direction), idle);
  combine([direction], [direction], [1 / Math.sqrt(dot(direction, direction))]);
  return direction;
}

/** The direction in which only the number changes. */
export function numberAxis({ origin }: Family, heading: number = 1): Vector {
  return allocate(origin.length).fill(heading, -1);
}

function slopeBetween(family: Family, place: Vector, slice: Slice, other: Slice): Vector {
  const [here, there] = [slice.forceAt(place), other.forceAt(place)];
  const gap = family.weight * (slice.value - other.value);
  combine([here], [here, there], [1 / gap, -1 / gap]);
  return here;
}

function slopeAt(family: Family, place: Vector, slice: Slice): Vector {
  const nudge = NUDGE.usual * (family.high - family.low);
  return slopeBetween(
    family,
    place,
    slice,
    (family.at(slice.value + nudge) ?? family.at(slice.value - nudge)) as Slice,
  );
}

/**
 * The change across `normal` that the Jacobian takes to a force, or to what it makes of a given change. A reflection
 * takes the number's axis to the normal, after Walker, so the system is square and stays regular through a fold.
 */
function solveAcross(
  { place, slice, idle, slope }: Omit<Station, 'tangent' | 'steps'>,
  normal: Vector,
  right: Vector,
  options: Omit<GmresOptions, 'maxSteps'>,
): Vector {
  const hessian = slice.hessianAt(place);
  const mirror = copyOf(normal).fill(numberOf(normal) + (numberOf(normal) < 0 ? -1 : 1), -1);
  const reflected = (vector: Vector, out: Vector): Vector => {
    out.fill(0, -1).set(vector);
    combine([out], [out, mirror], [1, -dot(mirror, out) / Math.abs(numberOf(mirror))]);
    return out;
  };
  const respond = (force: Vector): Vector => {
    removeComponents(force, idle);
    hessian.precondition(force);
    removeComponents(force, idle);
    return force;
  };
  const forceOf = (change: Vector, out: Vector): Vector => {
    hessian.apply(fieldsOf(change), out);
    combine([out], [out, slope], [1, numberOf(change)]);
    return out;
  };
  const change = allocate(place.length);
  const force = right.length === place.length ? forceOf(copyOf(right), allocate(slope.length)) : right;
  const maxSteps = Math.max(INNER.leastSteps, Math.min(INNER.mostSteps, INNER.mostBytes / place.byteLength));
  const apply = (vector: Vector, out: Vector): void => void respond(forceOf(reflected(vector, change), out));
  return reflected(solveGeneral(apply, respond(force), { ...options, maxSteps }), change);
}

/** The solution near a guess, in the plane across a direction. Nothing if there is none within the range. */
export function correct(family: Family, guess: Vector, across: Vector, near?: Station): Solution | undefined {
  let [place, slice, slope] = [guess, family.at(family.valueAt(guess)), near?.slope];
  if (!slice) return undefined;
  const idle = slice.idleModesAt(guess);
  const normal = directionOf(across, idle);
  // Rounding, or the grid's pull on a soft mode, may stop it short of the tolerance.
  let passable: Solution | undefined;
  for (let [steps, least] = [0, Number.POSITIVE_INFINITY]; slice && steps <= MOST_STEPS; steps++) {
    const force = slice.forceAt(place);
    removeComponents(force, idle);
    const residual = Math.sqrt(squaredSize(slice.energy, force) / force.length);
    if (residual <= TOLERANCE) return { place, slice, idle, steps };
    if (!(residual < least / 2) && (passable || steps > 2)) break;
    least = Math.min(least, residual);
    if (steps > 0 && residual <= defaultTolerance(slice.problem) / 10) passable = { place, slice, idle, steps };

    slope ??= slopeAt(family, place, slice);
    const step = solveAcross({ place, slice, idle, slope }, normal, force, { relativeTolerance: 1e-3 });
    if (!(largestSize(fieldsOf(step)) <= NEWTON_REACH)) break;
    const before: Slice = slice;
    place = moved(place, step, -1);
    slice = family.at(family.valueAt(place));
    if (slice && Math.abs(slice.value - before.value) > NUDGE.least * (family.high - family.low))
      slope = slopeBetween(family, place, slice, before);
  }
  return passable;
}

/** Adds the curve's tangent, on the side of `ahead`. */
export function withTangent(family: Family, solution: Solution, ahead: Vector): Station {
  const [normal, slope] = [directionOf(ahead, solution.idle), slopeAt(family, solution.place, solution.slice)];
  const change = solveAcross({ ...solution, slope }, normal, normal, { relativeTolerance: 1e-5, floor: 1e-7 });
  return { ...solution, slope, tangent: directionOf(moved(normal, change, -1), solution.idle) };
}
