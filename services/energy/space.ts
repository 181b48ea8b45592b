import { fourierOf } from '../field/fourier.ts';
import { setMean } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import type { Problem, ReducedField, Samples } from '../model/problem.ts';
import { allocate, dot } from '../native/vectors.ts';
import { orthonormalize } from '../optimize/lobpcg.ts';
import type { Space } from './energy.ts';

/** An orthonormal basis of the field's shifts. A wall pins the pattern, so only periodic axes have one. */
function translationsOf({ shape, lengths, values, walls }: Samples): Float64Array[] {
  const slopes = lengths.flatMap((length, axis) =>
    walls?.[axis] ? [] : [fourierOf(shape).derivative(values, axis, length)],
  );
  const squares = slopes.map((slope) => dot(slope, slope));
  const least = Math.max(1e-6 * Math.max(...squares), (1e-12 * values.length) / Math.max(...lengths) ** 2);
  // A tilted layer has several slopes but one translation.
  return orthonormalize(
    slopes.filter((_, axis) => squares[axis] > least),
    1e-2,
  );
}

/** The samples of one conserved field, and after them `extra` unknowns that begin at 0. */
export function spaceOf(problem: Problem, field: ReducedField, extra: number = 0): Space {
  const samples = field.values.length;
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
      setMean(x.subarray(0, samples), reduce(problem).mass);
      return x;
    },
    fieldAt: (values) => ({ ...field, values }),
    heldModes: () => [allocate(samples + extra).fill(1 / Math.sqrt(samples), 0, samples)],
    nullModes: () => (extra > 0 ? translationsOf(field).map(padded) : translationsOf(field)),
  };
}
