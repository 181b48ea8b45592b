import type { Boundary, CellFreedom } from './choices.ts';
import type { Samples } from './field.ts';

export type { Field, NetworkField, ReducedField, Samples } from './field.ts';

/** Minimize a free energy over a box with sides `lengths`, with the mean of the field held at `mass`. */
export interface Problem {
  functional: string;
  dim: number;
  /** Absent if the functional has no such parameter. */
  epsilon: number;
  mass: number;
  /** Under a relaxed cell a problem has none, and each of its states gives here the box that it is stored in. */
  lengths: number[];
  /** Present if the sides relax, all by one factor or each by itself. Energies are then for each unit of volume. */
  cell?: CellFreedom;
  /** One for each axis. Absent if all are periodic. */
  boundary?: Boundary[];
  /** The functional's other parameters, by name. Each is a number or a pair of numbers. */
  [parameter: string]: unknown;
}

/** A grid spans at most this many axes. */
export const MAX_GRID_DIM = 4;
export const AXIS_NAMES: readonly string[] = ['x', 'y', 'z', 'w', 'x5', 'x6', 'x7', 'x8'];
export const GRID_AXIS_NAMES: readonly string[] = AXIS_NAMES.slice(0, MAX_GRID_DIM);

export function product(numbers: readonly number[]): number {
  return numbers.reduce((total, factor) => total * factor, 1);
}

export function volumeOf(problem: Problem): number {
  return product(problem.lengths);
}

/** The same free energy in a fixed box. */
export function fixedIn({ cell: _, ...problem }: Problem, lengths: number[]): Problem {
  return { ...problem, dim: lengths.length, lengths } as Problem;
}

export function wallsOf({ boundary }: Pick<Problem, 'boundary'>): boolean[] | undefined {
  return boundary?.includes('no-flux') ? boundary.map((each) => each === 'no-flux') : undefined;
}

/** The longest wave along each axis. A wall is a mirror, so between walls that is twice the side. */
export function periodsOf({ lengths, boundary }: Problem): number[] {
  return lengths.map((length, axis) => (boundary?.[axis] === 'no-flux' ? 2 * length : length));
}

export function fieldIn(problem: Problem, shape: number[], values: Float64Array): Samples {
  const walls = wallsOf(problem);
  return { shape, lengths: problem.lengths, values, ...(walls && { walls }) };
}

/** Where sample 0 of an axis lies, in cells. */
export function firstSample({ walls }: Pick<Samples, 'walls'>, axis: number): number {
  return walls?.[axis] ? 0.5 : 0;
}
