import { LRUCache } from 'lru-cache';
import { type Problem, product } from '../model/problem.ts';
import { roundAxes } from '../model/walls.ts';
import { sizesOn } from './cut-cells.ts';
import { namesIn } from './names-in.ts';

const SAMPLES = 2 ** 15;
const LEAST_SIDE = 8;

type Sizes = ReturnType<typeof sizesOn>;

const recent = new LRUCache<string, Sizes>({ max: 2000 });
const known = new WeakMap<Problem, Sizes>();

/** Two grids, extrapolated, since the error of each goes as its spacing squared. */
function measured(problem: Problem): Sizes {
  const { dim, lengths } = problem.domain;
  const spacing = (product(lengths) / SAMPLES) ** (1 / dim);
  const shape = lengths.map((length) => Math.max(LEAST_SIDE, Math.round(length / (2 * spacing))));
  const [coarse, fine] = [1, 2].map((factor) =>
    sizesOn(
      problem,
      shape.map((side) => factor * side),
    ),
  );
  return { volume: fine.volume && (4 * fine.volume - coarse.volume) / 3, area: fine.area };
}

/** Of a problem with a shape: its volume, and the area of its rim. */
export function shapeSizesOf(problem: Problem): Sizes {
  const { lengths, shape, inside, boundary } = problem.domain;
  if (inside === undefined) {
    const volume = (product(lengths) * Math.PI) / (shape === 'ball' ? 6 : 4);
    return { volume, area: (2 * roundAxes(problem).length * volume) / lengths[0] };
  }
  let sizes = known.get(problem);
  if (!sizes) {
    const key = JSON.stringify([inside, lengths, boundary, namesIn(problem)]);
    sizes = recent.get(key) ?? measured(problem);
    recent.set(key, sizes);
    known.set(problem, sizes);
  }
  return sizes;
}

/** 1 under a relaxed cell, whose energies are for each unit of volume. */
export function volumeOf(problem: Problem): number {
  const { lengths, shape, inside } = problem.domain;
  return shape || inside !== undefined ? shapeSizesOf(problem).volume : product(lengths);
}
