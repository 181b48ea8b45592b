// The box that a crystal is stored in, and the larger one that it is judged in.

import { isNearlyUniform } from '../../energy/uniform.ts';
import { eachComponent } from '../../field/components.ts';
import { rearranged, stridesOf } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { findRoot } from '../../model/find-root.ts';
import { type Problem, product, type ReducedField, type Samples } from '../../model/problem.ts';
import { allocate } from '../../native/vectors.ts';
import { OF_STATES } from './operations.ts';
import { leadingWavelength, peaksOf } from './peaks.ts';

/**
 * The side of an axis that a crystal does not vary along, in leading waves. Its second wave has √3/2 of the leading
 * number, which is the one that perforates layers and beads tubes.
 */
const FLAT_SIDE = 4 / Math.sqrt(3);
const FLAT_SAMPLES = 16;
/** In leading waves. A shorter side is doubled for the verdict. */
const LEAST_JUDGED_SIDE = 1.75;

/** The wave that costs least, and so the first to grow from the uniform state. */
function cheapestWavelength(problem: Problem): number {
  const { symbol, wave = 1 } = reduce(problem);
  const logSquare = findRoot(
    (at) => symbol(Math.exp(at + 1e-4)) - symbol(Math.exp(at - 1e-4)),
    2 * Math.log(wave / 2),
    2 * Math.log(100 * wave),
  );
  return (2 * Math.PI) / Math.exp(logSquare / 2);
}

/** A crystal that has only the axes it varies along, given the problem's others. */
export function extruded(problem: Problem, section: ReducedField): ReducedField {
  const rank = section.shape.length;
  if (rank === problem.domain.dim) return section;
  const side =
    rank === 0 ? 2 * cheapestWavelength(problem) : FLAT_SIDE * leadingWavelength(peaksOf(section, OF_STATES.field));
  const flat = Array(problem.domain.dim - rank).fill(FLAT_SAMPLES);
  const values = allocate(section.values.length * product(flat));
  for (const [at, value] of section.values.entries()) values.fill(value, at * product(flat), (at + 1) * product(flat));
  return { shape: [...section.shape, ...flat], lengths: [...section.lengths, ...flat.map(() => side)], values };
}

/** The reverse. */
export function sectionOf(field: ReducedField): ReducedField {
  const { values } = field;
  const isFlatBy = (run: number): boolean => values.every((value, at) => value === values[at - (at % run)]);
  let rank = field.shape.length;
  while (rank > 0 && isFlatBy(product(field.shape.slice(rank - 1)))) rank--;
  const [shape, run] = [field.shape.slice(0, rank), product(field.shape.slice(rank))];
  return {
    shape,
    lengths: field.lengths.slice(0, rank),
    values: run === 1 ? values : allocate(values.length / run).map((_, at) => values[at * run]),
  };
}

/** A stored crystal, repeated until it is about two leading waves long every way. */
export function inJudgedBox(field: Samples): Samples {
  if (isNearlyUniform(field)) return field;
  const wavelength = leadingWavelength(peaksOf(field, OF_STATES.field));
  const copies = field.lengths.map((length) => (length < LEAST_JUDGED_SIDE * wavelength ? 2 : 1));
  const [shape, lengths] = [field.shape, field.lengths].map((list) => list.map((each, axis) => each * copies[axis]));
  const strides = stridesOf(field.shape);
  const source = (axis: number, index: number): number => (index % field.shape[axis]) * strides[axis];
  return eachComponent(field, ({ values }) => ({ shape, lengths, values: rearranged(values, shape, source) }));
}
