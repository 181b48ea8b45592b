import { fourierOf } from '../../field/fourier.ts';
import type { Field } from '../../model/problem.ts';
import { dot } from '../../native/vectors.ts';
import { orthonormalize } from '../../optimize/lobpcg.ts';
import type { Landscape } from './energy.ts';
import { held } from './held.ts';

/** An orthonormal basis of the field's shifts. A wall pins the pattern, so only periodic axes have one. */
export function translationsOf({ shape, lengths, values, walls }: Field): Float64Array[] {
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

/**
 * The energy of fields that may not shift from `field`. A grid pulls a pattern very gently towards its own points:
 * following that pull takes thousands of steps, and gains less than the grid's error.
 */
export function anchored(energy: Landscape, field: Field): Landscape {
  return held(energy, translationsOf(field));
}
