import type { z } from 'zod';
import type { Samples } from './field.ts';
import type { problemSchema } from './problem-schema.ts';

export type { Field, NamedField, NetworkField, ReducedField, Samples } from './field.ts';

/** Minimize a free energy over a domain, with the mean of each conserved field held at its `mass`. */
export type Problem = z.infer<typeof problemSchema>;

/** A grid spans at most this many axes. */
export const MAX_GRID_DIM = 4;
export const AXIS_NAMES: readonly string[] = ['x', 'y', 'z', 'w', 'x5', 'x6', 'x7', 'x8'];
export const GRID_AXIS_NAMES: readonly string[] = AXIS_NAMES.slice(0, MAX_GRID_DIM);

export function product(numbers: readonly number[]): number {
  return numbers.reduce((total, factor) => total * factor, 1);
}

/** The name of every typed energy. */
export const FORMULA = 'formula';

/** Of a problem with one field, which is conserved. */
export function massOf({ fields }: Problem): number {
  const [{ mass }] = fields;
  if (mass === undefined || fields.length > 1) throw new Error('The problem has no single mass.');
  return mass;
}

/** Nothing for a built-in energy, whose definition has its field's letter. */
export function fieldNamesOf({ energy, fields }: Problem): string[] | undefined {
  return energy.formula === undefined ? undefined : fields.map(({ name }) => String(name));
}

/** How many fields these samples hold, end to end. */
export function componentCount({ shape, values }: Pick<Samples, 'shape' | 'values'>): number {
  return values.length / product(shape);
}

/** The parameters and the means, by the names that sweeps and functionals know them by. */
export function valuesOf({ energy, fields }: Problem): Problem['energy']['parameters'] & { mass: number } {
  const means = fields.flatMap(({ name = 'mass', mass }) => (mass === undefined ? [] : [[name, mass]]));
  return { ...energy.parameters, ...Object.fromEntries(means) };
}

export function withValues(problem: Problem, values: Record<string, number>): Problem {
  const parameters = new Map(Object.entries({ ...problem.energy.parameters, ...values }));
  const fields = problem.fields.map((field) => {
    const mass = parameters.get(field.name ?? 'mass');
    return parameters.delete(field.name ?? 'mass') ? { ...field, mass: Number(mass) } : field;
  });
  return { ...problem, energy: { ...problem.energy, parameters: Object.fromEntries(parameters) }, fields };
}

/** The same free energy in a fixed box. */
export function fixedIn(problem: Problem, lengths: number[]): Problem {
  const { cell: _, ...domain } = problem.domain;
  return { ...problem, domain: { ...domain, dim: lengths.length, lengths } };
}

export function wallsOf({ domain: { boundary } }: Problem): boolean[] | undefined {
  return boundary?.includes('no-flux') ? boundary.map((each) => each === 'no-flux') : undefined;
}

/** The longest wave along each axis. A wall is a mirror, so between walls that is twice the side. */
export function periodsOf({ domain: { lengths, boundary } }: Problem): number[] {
  return lengths.map((length, axis) => (boundary?.[axis] === 'no-flux' ? 2 * length : length));
}

export function fieldIn(problem: Problem, shape: number[], values: Float64Array): Samples {
  const walls = wallsOf(problem);
  return { shape, lengths: problem.domain.lengths, values, ...(walls && { walls }) };
}

/** In the problem's box and between its walls. Under a relaxed cell, a field keeps its own box. */
export function placedIn(problem: Problem, { shape, lengths, values }: Samples): Samples {
  return problem.domain.cell ? { shape, lengths, values } : fieldIn(problem, shape, values);
}

/** Where sample 0 of an axis lies, in cells. */
export function firstSample({ walls }: Pick<Samples, 'walls'>, axis: number): number {
  return walls?.[axis] ? 0.5 : 0;
}
