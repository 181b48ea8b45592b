import { slicesOf } from '../field/components.ts';
import { differenceNorms } from '../field/statistics.ts';
import type { Network } from '../model/network.ts';
import { firstSample, MAX_GRID_DIM, product, type Samples } from '../model/problem.ts';
import { Random } from '../model/random.ts';
import { allocate } from '../native/vectors.ts';
import type { Engine } from './engines/engine.ts';
import { fieldCountOf, valuesAt } from './fields.ts';
import { fillFacePairs, fillGridPoints } from './sampling.ts';
import { Sobol } from './sobol.ts';

const CHUNK_POINTS = 16_384;
const SEAM_POINTS = 256;

/** In a section, an axis with one sample is held at that coordinate of `through`, or in the middle. */
export async function sampleNetwork(
  engine: Engine,
  network: Network,
  shape: number[],
  walls?: boolean[],
  through?: number[],
): Promise<Samples> {
  const { architecture } = network;
  const held = (axis: number): number => (through ? through[axis] / architecture.lengths[axis] : 0.5);
  const cells = shape.map((side, axis) =>
    side === 1 && shape.length > MAX_GRID_DIM ? held(axis) : firstSample({ walls }, axis),
  );
  const [size, fields] = [product(shape), fieldCountOf(network)];
  const values = allocate(fields * size);
  const buffer = new Float64Array(shape.length * Math.min(CHUNK_POINTS, size));
  for (let first = 0; first < size; first += CHUNK_POINTS) {
    const count = Math.min(CHUNK_POINTS, size - first);
    const points = buffer.subarray(0, shape.length * count);
    fillGridPoints(points, shape, first, count, cells);
    for (const [field, own] of slicesOf(await valuesAt(engine, network, points), fields).entries())
      values.set(own, field * size + first);
  }
  return { shape, lengths: architecture.lengths, values, ...(walls && { walls }) };
}

/** The largest difference between opposite faces of the box, which the energy cannot see. */
export async function seamJump(engine: Engine, network: Network, walls?: boolean[]): Promise<number> {
  const { frequencies, lengths } = network.architecture;
  const isPeriodic = (row: number[]): boolean => row.every((each, axis) => walls?.[axis] || Number.isInteger(each));
  if (frequencies.length > 0 && frequencies.every(isPeriodic)) return 0;
  const dim = lengths.length;
  const pairs = dim * SEAM_POINTS;
  const points = new Float64Array(dim * 2 * pairs);
  fillFacePairs(points, dim, SEAM_POINTS, new Sobol(dim, new Random(0, 'seam')), walls);
  const fields = slicesOf(await valuesAt(engine, network, points), fieldCountOf(network));
  return Math.max(...fields.map((values) => differenceNorms(values.subarray(0, pairs), values.subarray(pairs)).max));
}
