// The kernels of the elastic preconditioner, in float64.
import { product } from '../model/problem.ts';
import { addon, type Kernels } from './addon.ts';
import type { Vector } from './vectors.ts';

export type LongWaveKernels = Pick<Kernels, 'slope' | 'addLongWavesRoughly'>;

/** Central differences of order 8. */
const STENCIL = [4 / 5, -1 / 5, 4 / 105, -1 / 280];

/** Multiplies the lines of `values` that are `stride` apart by the rows of `waves`, or by their transpose to go back. */
function alongAxis(values: Vector, waves: Vector, side: number, stride: number, isBack: boolean): Vector {
  const count = waves.length / side;
  const [before, after] = isBack ? [count, side] : [side, count];
  const blocks = values.length / (before * stride);
  const out = new Float64Array(blocks * after * stride);
  for (let block = 0; block < blocks; block++) {
    for (let entry = 0; entry < waves.length; entry++) {
      const wave = Math.floor(entry / side);
      const from = (block * before + (isBack ? wave : entry % side)) * stride;
      const to = (block * after + (isBack ? entry % side : wave)) * stride;
      for (let at = 0; at < stride; at++) out[to + at] += waves[entry] * values[from + at];
    }
  }
  return out;
}

export const portableLongWaves: LongWaveKernels = {
  slope(input, out, side, stride, isWall): void {
    const period = isWall ? 2 * side : side;
    const folded = (index: number): number => {
      const wrapped = ((index % period) + period) % period;
      return stride * (wrapped < side ? wrapped : period - 1 - wrapped);
    };
    out.fill(0);
    for (let index = 0; index < side; index++) {
      for (const [j, weight] of STENCIL.entries()) {
        const [here, ahead, behind] = [index * stride, folded(index + j + 1), folded(index - j - 1)];
        for (let block = 0; block < input.length; block += side * stride)
          for (let at = block; at < block + stride; at++)
            out[at + here] += weight * (input[at + ahead] - input[at + behind]);
      }
    }
  },

  addLongWavesRoughly(shape, waves, gains, weights, input, out): void {
    const along = (values: Vector, axis: number, isBack: boolean): Vector =>
      alongAxis(values, waves[axis], shape[axis], product(shape.slice(axis + 1)), isBack);
    let values: Vector = input.map((value, at) => value * weights[at]);
    for (const axis of shape.keys()) values = along(values, axis, false);
    values = values.map((value, at) => value * gains[at]);
    for (let axis = shape.length - 1; axis >= 0; axis--) values = along(values, axis, true);
    for (let at = 0; at < out.length; at++) out[at] += weights[at] * values[at];
  },
};

export function longWaveKernels(): LongWaveKernels {
  return addon().kernels ?? portableLongWaves;
}
