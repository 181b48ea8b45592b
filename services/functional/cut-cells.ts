// A shape given by a formula, as linear finite elements between an even grid's samples, with their sums lumped.
// Within an element the formula counts as multilinear, so it is cut exactly along lines across the rim.

import { type Problem, product, wallsOf } from '../model/problem.ts';
import { levelOf, levelsAt, samplePlaces } from './outline.ts';

/** A sample that stands for less of a cell is left out, and its neighbours take its share. */
const LEAST_SHARE = 2e-3;
/** By dimension, the lines for each axis across a cut element. */
const LINES = [1, 16, 6];
const STEEPEST = 4;

/** Each array has an entry for every sample. */
export interface CutCells {
  /** Its volume, in cells. */
  shares: Float64Array;
  /** Its area of the rim, over a cell's volume. */
  areas: Float64Array;
  /** For each axis, the volume in cells that joins it to the next sample. */
  links: Float64Array[];
}

/** Places run from 0 to 1 along each axis of the element. Bit i of a corner's number is its end on axis i. */
interface Element {
  samples: number[];
  sides: number[];
  /** In cells. */
  size: number;
  levels: number[];
}

interface Part {
  middle: number[];
  volume: number;
  rim?: { place: number[]; area: number };
}

function hat(corner: number, place: readonly number[], skipped: number = -1): number {
  let value = 1;
  for (let axis = 0; axis < place.length; axis++)
    if (axis !== skipped) value *= (corner >> axis) & 1 ? place[axis] : 1 - place[axis];
  return value;
}

function risesAt({ levels }: Element, place: readonly number[]): number[] {
  return place.map((_, axis) =>
    levels.reduce((sum, level, corner) => sum + ((corner >> axis) & 1 ? level : -level) * hat(corner, place, axis), 0),
  );
}

function partsOf(element: Element): Part[] {
  const { levels, sides, size } = element;
  const centre = sides.map(() => 0.5);
  if (levels.every((level) => level > 0)) return [{ middle: centre, volume: size }];
  const [rises, lines] = [risesAt(element, centre).map(Math.abs), LINES[sides.length - 1]];
  const [along, count] = [rises.indexOf(Math.max(...rises)), lines ** (sides.length - 1)];
  return Array.from({ length: count }, (_, line) => line).flatMap((line): Part[] => {
    const place = centre.map(
      (_, axis) => ((Math.floor(line / lines ** (axis - Number(axis > along))) % lines) + 0.5) / lines,
    );
    const [low, high] = [0, 1].map((end) =>
      levels.reduce((sum, level, corner) => sum + level * hat(corner, place.with(along, end)), 0),
    );
    if (low > 0 === high > 0) return low > 0 ? [{ middle: place.with(along, 0.5), volume: size / count }] : [];
    const crossing = place.with(along, low / (low - high));
    const [from, to] = low > 0 ? [0, crossing[along]] : [crossing[along], 1];
    const slopes = risesAt(element, crossing).map((rise, axis) => rise / sides[axis]);
    const area = (size / (count * sides[along])) * Math.min(STEEPEST, Math.hypot(...slopes) / Math.abs(slopes[along]));
    const volume = (size * (to - from)) / count;
    return [{ middle: place.with(along, (from + to) / 2), volume, rim: { place: crossing, area } }];
  });
}

/** Those that reach into the shape. Beside a face of the box there is half an element, with one sample at both ends. */
function* elementsOf(problem: Problem, shape: readonly number[]): Generator<Element> {
  const [{ lengths }, walls] = [problem.domain, wallsOf(problem)];
  const axes = samplePlaces(problem, shape).map((places, axis) => {
    const [indexes, stride] = [[...places.keys()], product(shape.slice(axis + 1))];
    const corners = walls?.[axis] ? [0, ...indexes, shape[axis] - 1] : [...indexes, 0];
    const ends = walls?.[axis] ? [0, ...places, lengths[axis]] : [...places, lengths[axis]];
    return { ends, places: walls?.[axis] ? ends : [...places, 0], offsets: corners.map((index) => index * stride) };
  });
  const all = levelsAt(
    levelOf(problem),
    axes.map(({ places }) => places),
  );
  const strides = axes.map((_, axis) => product(axes.slice(axis + 1).map(({ ends }) => ends.length)));
  const corners = Array.from({ length: 2 ** shape.length }, (_, corner) => axes.map((_, axis) => (corner >> axis) & 1));
  const steps = corners.map((ends) => ends.reduce((sum, end, axis) => sum + end * strides[axis], 0));
  const cell = product(lengths) / product(shape);
  for (let at = 0; at < all.length; at++) {
    if (!steps.some((step) => all[at + step] > 0)) continue;
    const first = axes.map(({ ends }, axis) => Math.floor(at / strides[axis]) % ends.length);
    if (first.some((index, axis) => index === axes[axis].ends.length - 1)) continue;
    const sides = axes.map(({ ends }, axis) => ends[first[axis] + 1] - ends[first[axis]]);
    yield {
      ...{ sides, size: product(sides) / cell, levels: steps.map((step) => all[at + step]) },
      samples: corners.map((ends) => ends.reduce((sum, end, axis) => sum + axes[axis].offsets[first[axis] + end], 0)),
    };
  }
}

function spread(amount: number, onto: Float64Array, samples: readonly number[], weights: readonly number[]): void {
  const total = weights.reduce((sum, weight) => sum + weight);
  if (total > 0) for (const [corner, weight] of weights.entries()) onto[samples[corner]] += (amount * weight) / total;
}

export function cutCellsOf(problem: Problem, shape: readonly number[]): CutCells {
  const [whole, shares, areas, ...links] = [0, 0, 0, ...shape].map(() => new Float64Array(product(shape)));
  for (const element of elementsOf(problem, shape))
    for (const { middle, volume } of partsOf(element))
      for (const [corner, sample] of element.samples.entries()) whole[sample] += volume * hat(corner, middle);
  for (const element of elementsOf(problem, shape)) {
    const { samples } = element;
    const isKept = samples.map((sample) => whole[sample] >= LEAST_SHARE);
    const hatsAt = (place: number[]): number[] => isKept.map((each, corner) => (each ? hat(corner, place) + 1e-12 : 0));
    for (const { middle, volume, rim } of partsOf(element)) {
      spread(volume, shares, samples, hatsAt(middle));
      if (rim) spread(rim.area, areas, samples, hatsAt(rim.place));
      for (const [axis, link] of links.entries()) {
        const isEdge = (corner: number, next: number = corner | (1 << axis)): boolean =>
          samples[corner] !== samples[next] && isKept[corner] && isKept[next];
        spread(
          volume,
          link,
          samples,
          samples.map((_, corner) => (isEdge(corner) ? hat(corner, middle, axis) : 0)),
        );
      }
    }
  }
  return { shares, areas, links };
}

/** The shape's volume, and the area of its rim, as this grid has them. */
export function sizesOn(problem: Problem, shape: readonly number[]): { volume: number; area: number } {
  const cell = product(problem.domain.lengths) / product(shape);
  const sizes = { volume: 0, area: 0 };
  for (const element of elementsOf(problem, shape))
    for (const { volume, rim } of partsOf(element)) {
      sizes.volume += cell * volume;
      sizes.area += cell * (rim?.area ?? 0);
    }
  return sizes;
}
