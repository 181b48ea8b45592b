// Where a shape lies in its box. The dashboard imports this too.

import type { Graph } from '../formula/graph.ts';
import { lower } from '../formula/lower.ts';
import type { Node } from '../formula/node.ts';
import { evaluator } from '../formula/point.ts';
import { type Problem, product, wallsOf } from '../model/problem.ts';
import { roundAxes } from '../model/walls.ts';
import { namesIn } from './names-in.ts';

/** Positive inside the shape. */
export type Level = (position: readonly number[]) => number;

export function insideNode(problem: Problem, graph?: Graph): Node {
  return lower(String(problem.domain.inside), namesIn(problem), graph).node;
}

export function levelOf(problem: Problem): Level {
  if (problem.domain.inside !== undefined) {
    const valuesAt = evaluator([insideNode(problem)]);
    // Where the formula is undefined, as beyond the ends of a root, there is no shape.
    return (position) => Math.max(-1e100, Math.min(1e100, valuesAt({ position })[0])) || 0;
  }
  const [axes, radius] = [roundAxes(problem), problem.domain.lengths[0] / 2];
  return (position) => radius - Math.hypot(...axes.map((axis) => position[axis] - radius));
}

/** At every combination of the places on each axis, with the last axis fastest. */
export function levelsAt(level: Level, places: readonly (readonly number[])[]): Float64Array {
  const levels = new Float64Array(product(places.map(({ length }) => length)));
  const position = places.map(() => 0);
  for (let at = 0; at < levels.length; at++) {
    for (let axis = places.length - 1, rest = at; axis >= 0; rest = Math.floor(rest / places[axis--].length))
      position[axis] = places[axis][rest % places[axis].length];
    levels[at] = level(position);
  }
  return levels;
}

export function samplePlaces(problem: Problem, shape: readonly number[]): number[][] {
  const [{ lengths }, walls] = [problem.domain, wallsOf(problem)];
  return shape.map((side, axis) =>
    Array.from({ length: side }, (_, index) => ((index + (walls?.[axis] ? 0.5 : 0)) * lengths[axis]) / side),
  );
}

/** For each sample, about how far it lies within the rim. It is negative outside, and exact only near the rim. */
export function depthsOn(problem: Problem, shape: readonly number[]): Float64Array {
  const [levels, { lengths, inside }] = [levelsAt(levelOf(problem), samplePlaces(problem, shape)), problem.domain];
  if (inside === undefined) return levels;
  const [strides, farthest] = [shape.map((_, axis) => product(shape.slice(axis + 1))), Math.max(...lengths)];
  return levels.map((level, at) => {
    let square = 0;
    for (let axis = 0; axis < shape.length; axis++) {
      const index = Math.floor(at / strides[axis]) % shape[axis];
      const [back, on] = [Number(index > 0), Number(index < shape[axis] - 1)];
      const rise = levels[at + on * strides[axis]] - levels[at - back * strides[axis]];
      square += ((rise * shape[axis]) / ((back + on) * lengths[axis])) ** 2;
    }
    return level > 0
      ? Math.min(farthest, level / Math.sqrt(square))
      : Math.max(-farthest, level / Math.sqrt(square)) || -1e-300;
  });
}
