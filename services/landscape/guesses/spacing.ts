// The leading wave says only roughly how far apart a pattern's domains like to be. One cell of the pattern says exactly.

import { energyOn } from '../../energy/choose.ts';
import { isNearlyUniform } from '../../energy/uniform.ts';
import { defaultGrid } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { fieldIn, type Problem } from '../../model/problem.ts';
import { relax } from '../descent/relax.ts';
import { FIRST_REACH } from './sift.ts';
import { waveSketch } from './wave-sketch.ts';

/** In the logarithm of the wave number: a walk downhill in long strides, and then in short ones. */
const STRIDES = [0.08, 0.02];
const MOST_STRIDES = 12;
const LIMITS = { tolerance: 1e-6, maxSteps: 60, isPreliminary: true, reach: FIRST_REACH };

/** Patterns as waves of unit size, the first of which has half a period along each side of the least cell. */
export const LAYERS: number[][] = [[1]];
export const HEXAGONS: number[][] = [
  [1 / 2, Math.sqrt(3) / 2],
  [1 / 2, -Math.sqrt(3) / 2],
  [1, 0],
];

function cellOf(problem: Problem, pattern: number[][], wave: number): Problem {
  const lengths = pattern[0].map((each) => Math.PI / (each * wave));
  return { ...problem, domain: { dim: lengths.length, lengths, boundary: lengths.map(() => 'no-flux') } };
}

/** Infinite if the pattern melts. */
async function densityAt(problem: Problem, pattern: number[][], wave: number, shape: number[]): Promise<number> {
  const cell = cellOf(problem, pattern, wave);
  const waves = pattern.map((unit) => unit.map((each) => each * wave));
  const start = fieldIn(cell, shape, waveSketch(cell, waves).draw(shape));
  const { field, energy } = await relax(energyOn(cell, start, 'rough'), LIMITS);
  return isNearlyUniform(field) ? Number.POSITIVE_INFINITY : energy / volumeOf(cell);
}

/** The wave number at which a pattern has its least energy density. */
export async function bestWave(problem: Problem, pattern: number[][]): Promise<number> {
  let wave = Number(reduce(problem).wave);
  for (const stride of STRIDES) {
    const shape = defaultGrid(cellOf(problem, pattern, wave));
    const after = (strides: number): Promise<number> =>
      densityAt(problem, pattern, wave * Math.exp(strides * stride), shape);
    let [at, below, here, above] = [0, await after(-1), await after(0), await after(1)];
    while (below < Math.min(here, above) && at > -MOST_STRIDES)
      [below, here, above] = [await after(--at - 1), below, here];
    while (above < here && at < MOST_STRIDES) [below, here, above] = [here, above, await after(++at + 1)];
    const vertex = (below - above) / (2 * (below - 2 * here + above));
    wave *= Math.exp(stride * (at + (Math.abs(vertex) <= 1 ? vertex : 0)));
  }
  return wave;
}
