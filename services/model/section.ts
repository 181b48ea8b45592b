// States that vary along only some of their box's axes. The dashboard imports this too.
import type { Field, Problem } from './problem.ts';
import { fieldIn, MAX_GRID_DIM, type NetworkField, product, type Samples } from './problem.ts';
import { isConfined } from './walls.ts';

export function pick<Item>(items: readonly Item[], axes: readonly number[]): Item[] {
  return axes.map((axis) => items[axis]);
}

/** The same free energy on those axes alone. */
export function sectionProblem(problem: Problem, axes: readonly number[]): Problem {
  const { lengths, boundary } = problem.domain;
  if (isConfined(problem) && axes.length === lengths.length) return problem;
  const ends = boundary && pick(boundary, axes);
  const domain = {
    dim: axes.length,
    lengths: pick(lengths, axes),
    ...(ends?.includes('no-flux') && { boundary: ends }),
  };
  return { ...problem, domain };
}

/** The volume of the other axes, by which a section's energy is multiplied. */
export function volumeBeside({ domain: { lengths } }: Problem, axes: readonly number[]): number {
  return product(lengths.filter((_, axis) => !axes.includes(axis)));
}

/** Where those axes go when each is moved to the first that is like it: `from[i]` to `to[i]`, with `to` ascending. */
export function standardAxes(
  { domain: { lengths, boundary } }: Problem,
  axes: readonly number[],
): { from: number[]; to: number[] } {
  const left = [...axes];
  const [from, to]: number[][] = [[], []];
  for (const axis of lengths.keys()) {
    const like = left.findIndex((each) => lengths[each] === lengths[axis] && boundary?.[each] === boundary?.[axis]);
    if (like < 0) continue;
    from.push(...left.splice(like, 1));
    to.push(axis);
  }
  return { from, to };
}

export function sampledAxes({ shape }: Pick<Field, 'shape'>): number[] {
  return shape.length > MAX_GRID_DIM ? [...shape.keys()].filter((axis) => shape[axis] > 1) : [...shape.keys()];
}

/** Above four dimensions, without the axes that have one sample. */
export function squeezed(field: Samples): Samples {
  if (field.shape.length <= MAX_GRID_DIM && 'depths' in field) return field;
  const axes = sampledAxes(field);
  const walls = field.walls && pick(field.walls, axes);
  return {
    shape: pick(field.shape, axes),
    lengths: pick(field.lengths, axes),
    values: field.values,
    ...(walls?.includes(true) && { walls }),
  };
}

/** The reverse. The axes ascend. */
export function padded(
  problem: Problem,
  axes: readonly number[],
  { shape, values }: Pick<Samples, 'shape' | 'values'>,
): Samples {
  return fieldIn(
    problem,
    problem.domain.lengths.map((_, axis) => shape[axes.indexOf(axis)] ?? 1),
    values,
  );
}

export function isNetwork(field: Field): field is NetworkField {
  return field.network !== undefined;
}
