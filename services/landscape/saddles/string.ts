import type { BoxEnergy } from '../../energy/energy.ts';
import { largestSize } from '../../field/statistics.ts';
import { allocate, borrow, combine, copyOf, giveBack, type Vector } from '../../native/vectors.ts';
import { steering } from './modes.ts';

// A chain of fields between two fixed ends, which sinks towards the path of least energy.

/** The most that neighbouring images may differ by. Any more, and the fields between them have doubled interfaces. */
const SPACING = 0.5;
const IMAGES = { least: 13, most: 64 };
/** The first sweeps only sharpen the interfaces that blending has blurred. */
const SWEEPS = { sharpening: 4, least: 12, most: 60, betweenChecks: 4 };
/** A share of the preconditioned step, which near a minimum would be Newton's. */
const DAMPING = 0.7;
/** The most that a step may change u. */
const REACH = 0.4;
/** As shares of the path's range of energies: how little its top must fall between checks, and a top stand out. */
const SETTLED = 0.03;
const RIPPLE = 0.02;
/** The error that a step's force may have. */
const SLACK = 1e-5;

export interface Chain {
  images: Vector[];
  /** Summed over the samples. */
  energies: number[];
}

function difference(to: Vector, from: Vector): Vector {
  const gap = borrow(to.length);
  combine([gap], [to, from], [1, -1]);
  return gap;
}

/** The largest difference, so that a nucleus or a neck gets as many images as a whole interface that moves as much. */
function distanceBetween(a: Vector, b: Vector): number {
  const gap = difference(a, b);
  giveBack([gap]);
  return largestSize(gap);
}

/** New images at equal distances along the line through the old. */
function spacedEvenly(images: readonly Vector[]): Vector[] {
  const along = [0];
  for (let at = 1; at < images.length; at++) along.push(along[at - 1] + distanceBetween(images[at], images[at - 1]));
  const count = Math.max(IMAGES.least, Math.min(IMAGES.most, Math.ceil(along[along.length - 1] / SPACING) + 1));
  return Array.from({ length: count }, (_, place) => {
    const wanted = (along[along.length - 1] * place) / (count - 1);
    const before = Math.min(
      images.length - 2,
      along.findLastIndex((each) => each <= wanted),
    );
    const share = (wanted - along[before]) / (along[before + 1] - along[before]) || 0;
    const image = borrow(images[0].length);
    combine([image], [images[before], images[before + 1]], [1 - share, share]);
    return image;
  });
}

/** Along the path, at an image that is no end. */
export function tangentAt({ images }: Chain, at: number): Vector {
  return difference(images[at + 1], images[at - 1]);
}

/**
 * Lays images along a rough path. In each sweep they are spaced out, and each takes one short step downhill. An image
 * that was minimized across the path instead would slip round the barrier, as a shifted copy of an end.
 */
export function relaxString(energy: BoxEnergy, path: readonly Vector[]): Chain {
  const step = allocate(path[0].length);
  const quick = steering(energy, SLACK);
  let images = path.map(copyOf);
  let last = { count: 0, highest: Number.POSITIVE_INFINITY };
  for (let sweep = 1; ; sweep++) {
    const old = images;
    images = spacedEvenly(old);
    giveBack(old);
    const reach = Math.min(REACH, distanceBetween(images[0], images[1]));
    const isSharpening = sweep <= SWEEPS.sharpening;
    for (const image of images.slice(1, -1)) {
      quick.evaluate(image, step);
      if (isSharpening) energy.preconditionBulk(step);
      else quick.precondition(step);
      combine([image], [image, step], [1, -Math.min(isSharpening ? 1 : DAMPING, reach / largestSize(step))]);
    }
    if (sweep % SWEEPS.betweenChecks !== 0) continue;
    const energies = images.map((image) => energy.evaluate(image, step));
    const highest = Math.max(...energies);
    const isSettled =
      images.length <= 1.1 * last.count && last.highest - highest <= SETTLED * (highest - Math.min(...energies));
    if (sweep >= (isSettled ? SWEEPS.least : SWEEPS.most)) return { images, energies };
    last = { count: images.length, highest };
  }
}

/** How far the path falls from a top, on the side where it falls less, before it rises higher. */
function prominenceOf(energies: readonly number[], top: number): number {
  const falls = [energies.slice(0, top).reverse(), energies.slice(top + 1)]
    .filter((side) => side.length > 0)
    .map((side) => {
      const higher = side.findIndex((energy) => energy > energies[top]);
      return energies[top] - Math.min(energies[top], ...(higher < 0 ? side : side.slice(0, higher)));
    });
  return Math.min(...falls);
}

/** The places of the chain's tops, highest first. An end counts if the energy falls from it, since a barrier hides there. */
export function topsOf({ energies }: Chain): number[] {
  const highest = Math.max(...energies);
  const least = RIPPLE * (highest - Math.min(...energies));
  return [...energies.keys()]
    .filter((at) => energies[at] === highest || prominenceOf(energies, at) > least)
    .sort((a, b) => energies[b] - energies[a]);
}
