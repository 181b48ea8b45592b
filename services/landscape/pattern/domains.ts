// The connected pieces of one phase of a plane, with their centres and shapes.
import { wrap } from '../../field/indexing.ts';
import { product } from '../../model/problem.ts';
import type { Plane, Point } from './plane.ts';

/** A piece this many times as long as it is wide is no droplet. */
const ELONGATED = 2;
/** Nor is one with less than this share of the area of the ellipse that has its moments. A coiled stripe has about half. */
const LEAST_FILLED = 0.8;

export interface Domain {
  /** In samples. */
  size: number;
  /** Of the piece with its reflections, so on any wall that cuts it. */
  centre: Point;
  isCut: boolean;
  /** False too if it reaches around the box, or from wall to wall. */
  isRound: boolean;
}

interface Flooded {
  /** Its samples' indices along each axis, counted on across periodic faces. */
  indices: [number[], number[]];
  weights: number[];
  wraps: boolean;
}

const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** `places` has, for each sample that has been reached, one more than its place in its piece. */
function flood({ shape: [width, height], values, walls }: Plane, first: number, places: Int32Array): Flooded {
  const sign = values[first] > 0 ? 1 : -1;
  const [xs, ys, weights] = [[Math.floor(first / height)], [first % height], [sign * values[first]]];
  let wraps = false;
  places[first] = 1;
  for (let place = 0; place < xs.length; place++) {
    for (const step of STEPS) {
      const x = xs[place] + step[0];
      const y = ys[place] + step[1];
      const column = x >= 0 && x < width ? x : wrap(x, width);
      const row = y >= 0 && y < height ? y : wrap(y, height);
      if ((column !== x && walls?.[0]) || (row !== y && walls?.[1])) continue;
      const at = column * height + row;
      if (sign * values[at] <= 0) continue;
      if (places[at] > 0) wraps ||= xs[places[at] - 1] !== x || ys[places[at] - 1] !== y;
      else {
        places[at] = xs.push(x);
        ys.push(y);
        weights.push(sign * values[at]);
      }
    }
  }
  return { indices: [xs, ys], weights, wraps };
}

/** The weighted mean of the product of two lists' departures from these values. */
function moment(
  weights: readonly number[],
  xs: readonly number[],
  x: number,
  ys: readonly number[],
  y: number,
): number {
  let [sum, total] = [0, 0];
  for (let place = 0; place < weights.length; place++) {
    sum += weights[place] * (xs[place] - x) * (ys[place] - y);
    total += weights[place];
  }
  return sum / total;
}

function weightedMean(weights: readonly number[], numbers: readonly number[]): number {
  let [sum, total] = [0, 0];
  for (let place = 0; place < weights.length; place++) {
    sum += weights[place] * numbers[place];
    total += weights[place];
  }
  return sum / total;
}

/** The weights fade to nothing at the rim, so a centre hardly depends on where the samples fall. */
function measure(plane: Plane, { indices, weights, wraps }: Flooded): Domain {
  const { shape, lengths, walls } = plane;
  const touched = indices.map((along, axis) =>
    walls?.[axis] ? [0, 1].filter((end) => along.includes(end * (shape[axis] - 1))) : [],
  );
  const copies = 2 ** touched.flat().length;
  const isCut = copies > 1;
  // A wall lies half a cell beyond its nearest sample.
  const middle = indices.map((along, axis) =>
    touched[axis].length > 0 ? touched[axis][0] * shape[axis] - 0.5 : weightedMean(weights, along),
  );
  const cell = lengths.map((length, axis) => length / shape[axis]);
  // Each sample stands for a cell, which gives even one of them a width.
  const spread = (one: number, other: number): number =>
    cell[one] *
    cell[other] *
    (moment(weights, indices[one], middle[one], indices[other], middle[other]) + (one === other ? 1 / 12 : 0));
  const [xx, yy, xy] = [spread(0, 0), spread(1, 1), isCut ? 0 : spread(0, 1)];
  const split = Math.hypot(xx - yy, 2 * xy);
  const isBounded = !wraps && touched.every(({ length }) => length < 2);
  const area = copies * weights.length * product(cell);
  const isFilled = area >= LEAST_FILLED * 4 * Math.PI * Math.sqrt(xx * yy - xy * xy);
  const inBox = (index: number, axis: number): number =>
    walls?.[axis] ? ((index + 0.5) / shape[axis]) * lengths[axis] : cell[axis] * wrap(index, shape[axis]);
  return {
    size: weights.length,
    centre: middle.map(inBox) as Point,
    isCut,
    isRound: isBounded && isFilled && xx + yy + split < ELONGATED ** 2 * (xx + yy - split),
  };
}

export function domainsOf(plane: Plane, sign: number): Domain[] {
  const { values } = plane;
  const places = new Int32Array(values.length);
  const domains: Domain[] = [];
  for (let at = 0; at < values.length; at++)
    if (places[at] === 0 && sign * values[at] > 0) domains.push(measure(plane, flood(plane, at, places)));
  return domains;
}

/** Of their area. */
export function shareOf(domains: readonly Domain[], isCounted: (domain: Domain) => boolean): number {
  const areaOf = (some: readonly Domain[]): number => some.reduce((sum, { size }) => sum + size, 0);
  return areaOf(domains.filter(isCounted)) / areaOf(domains);
}
