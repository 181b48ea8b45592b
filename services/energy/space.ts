import { eachComponent } from '../field/components.ts';
import { fourierOf } from '../field/fourier.ts';
import { setMean } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import type { Problem, ReducedField, Samples } from '../model/problem.ts';
import { allocate, dot } from '../native/vectors.ts';
import { orthonormalize } from '../optimize/lobpcg.ts';
import type { Space } from './energy.ts';

/** An orthonormal basis of the field's shifts. A wall pins the pattern, so only periodic axes have one. */
function translationsOf(field: Samples): Float64Array[] {
  const { shape, lengths, values, walls } = field;
  const slopeAlong = (axis: number): Samples =>
    eachComponent(field, (each) => ({
      ...each,
      values: fourierOf(shape).derivative(each.values, axis, lengths[axis]),
    }));
  const slopes = lengths.flatMap((_, axis) => (walls?.[axis] ? [] : [slopeAlong(axis).values]));
  const squares = slopes.map((slope) => dot(slope, slope));
  const least = Math.max(1e-6 * Math.max(...squares), (1e-12 * values.length) / Math.max(...lengths) ** 2);
  // A tilted layer has several slopes but one translation.
  return orthonormalize(
    slopes.filter((_, axis) => squares[axis] > least),
    1e-2,
  );
}

/** The samples of each field, and after them `extra` unknowns that begin at 0. */
export function spaceOf(problem: Problem, field: ReducedField, extra: number = 0): Space {
  const samples = field.values.length;
  const { fields } = reduce(problem);
  const size = samples / fields.length;
  const held = fields.flatMap(({ mass }, at) => (mass === undefined ? [] : [{ mass, from: at * size }]));
  const padded = (vector: Float64Array): Float64Array => {
    const whole = allocate(samples + extra);
    whole.set(vector);
    return whole;
  };
  return {
    field,
    origin: field.values,
    start(): Float64Array {
      const x = padded(field.values);
      for (const { mass, from } of held) setMean(x.subarray(from, from + size), mass);
      return x;
    },
    fieldAt: (values) => ({ ...field, values }),
    heldModes: () => held.map(({ from }) => allocate(samples + extra).fill(1 / Math.sqrt(size), from, from + size)),
    nullModes: () => (extra > 0 ? translationsOf(field).map(padded) : translationsOf(field)),
  };
}
