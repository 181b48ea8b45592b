import { stridesOf } from '../field/indexing.ts';
import { firstSample, product } from '../model/problem.ts';
import type { Random } from '../model/random.ts';
import type { TrainingSettings } from '../model/settings.ts';
import type { Batch } from './engines/engine.ts';
import { Sobol } from './sobol.ts';

/** Writes grid points `first` to `first + count`, in box periods, axis by axis. The grid is moved by `cells`. */
export function fillGridPoints(
  out: Float64Array,
  shape: readonly number[],
  first: number,
  count: number,
  cells: readonly number[],
): void {
  const total = out.length / shape.length;
  for (const [axis, stride] of stridesOf(shape).entries()) {
    let index = Math.floor(first / stride) % shape[axis];
    let repeats = first % stride;
    for (let at = axis * total, end = at + count; at < end; at++) {
      out[at] = (index + cells[axis]) / shape[axis];
      if (++repeats < stride) continue;
      repeats = 0;
      if (++index === shape[axis]) index = 0;
    }
  }
}

/** Fills the end of `points` with `perAxis` points on each low face, then with their opposites. A point on a wall is paired with itself. */
export function fillFacePairs(
  points: Float64Array,
  dim: number,
  perAxis: number,
  sobol: Sobol,
  walls?: boolean[],
): void {
  const total = points.length / dim;
  const pairs = dim * perAxis;
  const first = total - 2 * pairs;
  sobol.fill(points.subarray(first), pairs, total);
  for (let axis = 0; axis < dim; axis++) {
    const low = axis * total + first;
    const face = low + axis * perAxis;
    points.copyWithin(low + pairs, low, low + pairs);
    points.fill(0, face, face + perAxis).fill(walls?.[axis] ? 0 : 1, face + pairs, face + pairs + perAxis);
  }
}

/** The grid of about so many points that `sampling: grid` trains on. */
export function samplingGrid(lengths: readonly number[], points: number): number[] {
  const density = (points / product(lengths)) ** (1 / lengths.length);
  return lengths.map((length) => Math.max(2, Math.round(density * length)));
}

/** Returns a source of batches. Each call overwrites the batch that the last one returned. */
export function createSampler(
  lengths: readonly number[],
  { sampling, points, boundaryPoints }: Pick<TrainingSettings, 'sampling' | 'points' | 'boundaryPoints'>,
  withFaces: boolean,
  random: Random,
  walls?: boolean[],
): () => Batch {
  const dim = lengths.length;
  const shape = samplingGrid(lengths, points);
  const interiorCount = sampling === 'sobol' ? points : product(shape);
  // In 1D a face is a single point.
  const perAxis = withFaces ? (dim === 1 ? 1 : boundaryPoints) : 0;
  const total = interiorCount + 2 * dim * perAxis;
  const batch = { interiorCount, points: new Float64Array(dim * total) };
  const interior = new Sobol(dim, random);
  const faces = withFaces ? new Sobol(dim, random) : undefined;
  if (sampling === 'grid')
    fillGridPoints(
      batch.points,
      shape,
      0,
      interiorCount,
      shape.map((_, axis) => firstSample({ walls }, axis)),
    );
  return () => {
    if (sampling === 'sobol') interior.fill(batch.points, interiorCount, total);
    if (faces) fillFacePairs(batch.points, dim, perAxis, faces, walls);
    return batch;
  };
}
