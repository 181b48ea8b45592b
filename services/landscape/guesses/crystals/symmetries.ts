// The translations and mirror planes of a 3D prototype, found by trial.

import { coordinatesOf } from '../../../field/indexing.ts';
import type { Prototype } from './prototypes.ts';
import type { Point } from './sites.ts';

export interface Mirror {
  /** The shortest translation at right angles to it. Such planes lie half of that apart. */
  normal: Point;
  through: Point;
}

export interface Symmetries {
  /** The translations within its box, from which whole periods lead to all the others. */
  centrings: Point[];
  /** One for each direction that has any. */
  mirrors: Mirror[];
}

const PROBES: Point[] = Array.from({ length: 16 }, (_, at) =>
  [2, 3, 5].map((each) => ((at + 1) * Math.sqrt(each)) % 1),
);
/** Where a mirror may cut its normal. */
const OFFSETS = [0, 1 / 8, 1 / 4, 3 / 8];
/** In half periods. The longest normal is that of a hexagonal lattice, (3/2, 1/2, 0). */
const REACH = 3;

/** Of two vectors in periods of a box with these sides. */
export function overlapIn(sides: Point, one: Point, other: Point): number {
  return sides[0] ** 2 * one[0] * other[0] + sides[1] ** 2 * one[1] * other[1] + sides[2] ** 2 * one[2] * other[2];
}

export function scaled(vector: Point, factor: number): Point {
  return vector.map((each) => factor * each);
}

export function sum(one: Point, other: Point): Point {
  return one.map((each, axis) => each + other[axis]);
}

function halfSteps(from: number, to: number): Point[] {
  const count = to - from + 1;
  return Array.from({ length: count ** 3 }, (_, at) =>
    coordinatesOf(at, [count, count, count]).map((index) => (from + index) / 2),
  );
}

function find({ sides, heightAt }: Prototype): Symmetries {
  const isKeptBy = (move: (point: Point) => Point): boolean =>
    PROBES.every((point) => Math.abs(heightAt(move(point)) - heightAt(point)) < 1e-9);
  const centrings = halfSteps(0, 1).filter((step) => isKeptBy((point) => sum(point, step)));
  const isTranslation = (step: Point): boolean =>
    centrings.some((centring) => step.every((each, axis) => Number.isInteger(each - centring[axis])));
  const squareOf = (vector: Point): number => overlapIn(sides, vector, vector);
  const isMirror = ({ normal, through }: Mirror): boolean =>
    isKeptBy((point) => {
      const beyond = (overlapIn(sides, point, normal) - overlapIn(sides, through, normal)) / squareOf(normal);
      return sum(point, scaled(normal, -2 * beyond));
    });
  const areParallel = (one: Point, other: Point): boolean =>
    overlapIn(sides, one, other) ** 2 > (1 - 1e-9) * squareOf(one) * squareOf(other);

  const mirrors: Mirror[] = [];
  const steps = halfSteps(-REACH, REACH).filter((step) => Number(step.find(Boolean)) > 0 && isTranslation(step));
  for (const normal of steps.sort((a, b) => squareOf(a) - squareOf(b))) {
    if (mirrors.some((each) => areParallel(each.normal, normal))) continue;
    const mirror = OFFSETS.map((offset) => ({ normal, through: scaled(normal, offset) })).find(isMirror);
    if (mirror) mirrors.push(mirror);
  }
  return { centrings, mirrors };
}

const known = new WeakMap<Prototype, Symmetries>();

export function symmetriesOf(prototype: Prototype): Symmetries {
  const symmetries = known.get(prototype) ?? find(prototype);
  known.set(prototype, symmetries);
  return symmetries;
}
