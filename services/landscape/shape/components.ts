import { stridesOf } from '../../field/indexing.ts';
import { product } from '../../model/problem.ts';
import type { Border } from './borders.ts';
import { HIGH, LOW, NEITHER } from './labels.ts';
import { latticeBasis } from './lattice.ts';

export interface Component {
  label: number;
  /** In cells, with the parts of those that its borders cut. */
  size: number;
  /** A basis of the directions in which it wraps around the box. */
  wraps: number[][];
  /** The walls that it touches, as in `Phase.contacts`. */
  contact: number;
  /** Of its borders. */
  area: number;
}

type Rim = Pick<Border, 'area' | 'surplus'>;

interface Crossing {
  to: number;
  axis: number;
  step: number;
}

/** For each sample, the first sample of its piece, joining neighbours inside the box only. */
function findPieces(labels: Uint8Array, shape: readonly number[]): Int32Array {
  const parents = new Int32Array(labels.length);
  for (let at = 0; at < parents.length; at++) parents[at] = at;
  const rootOf = (sample: number): number => {
    let at = sample;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  };
  for (const [axis, stride] of [...stridesOf(shape).entries()].reverse()) {
    const span = stride * shape[axis];
    for (let block = 0; block < labels.length; block += span) {
      for (let at = block + stride; at < block + span; at++) {
        if (labels[at] !== labels[at - stride] || parents[at] === parents[at - stride]) continue;
        const here = rootOf(at);
        const before = rootOf(at - stride);
        parents[Math.max(here, before)] = Math.min(here, before);
      }
    }
    for (let at = 0; at < parents.length; at++) parents[at] = parents[parents[at]];
  }
  return parents;
}

function eachFacePair(shape: readonly number[], axis: number, visit: (low: number, high: number) => void): void {
  const stride = stridesOf(shape)[axis];
  const span = stride * shape[axis];
  for (let block = 0, size = product(shape); block < size; block += span) {
    for (let low = block; low < block + stride; low++) visit(low, low + span - stride);
  }
}

/** For each piece, the pieces it meets across the periodic faces of the box. */
function findCrossings(
  labels: Uint8Array,
  shape: readonly number[],
  walls: readonly boolean[],
  pieces: Int32Array,
): Map<number, Crossing[]> {
  const crossings = new Map<number, Crossing[]>();
  const add = (from: number, to: number, axis: number, step: number): void => {
    const known = crossings.get(from) ?? [];
    crossings.set(from, known);
    if (!known.some((each) => each.to === to && each.axis === axis && each.step === step))
      known.push({ to, axis, step });
  };
  for (const axis of shape.keys()) {
    if (walls[axis]) continue;
    eachFacePair(shape, axis, (low, high) => {
      if (labels[low] !== labels[high]) return;
      add(pieces[high], pieces[low], axis, 1);
      add(pieces[low], pieces[high], axis, -1);
    });
  }
  return crossings;
}

function findContacts(shape: readonly number[], walls: readonly boolean[], pieces: Int32Array): Map<number, number> {
  const contacts = new Map<number, number>();
  for (const axis of shape.keys()) {
    if (!walls[axis]) continue;
    eachFacePair(shape, axis, (...ends) => {
      for (const [end, at] of ends.entries())
        contacts.set(pieces[at], (contacts.get(pieces[at]) ?? 0) | (1 << (2 * axis + end)));
    });
  }
  return contacts;
}

/** For each piece, the sums over its borders. */
function measureRims(labels: Uint8Array, pieces: Int32Array, borders: readonly Border[]): Map<number, Rim> {
  const rims = new Map<number, Rim>();
  const add = (piece: number, area: number, surplus: number): void => {
    const rim = rims.get(piece);
    if (rim) {
      rim.area += area;
      rim.surplus += surplus;
    } else rims.set(piece, { area, surplus });
  };
  for (const { low, high, area, surplus } of borders) {
    if (labels[low] === LOW) add(pieces[low], area, -surplus);
    if (labels[high] === HIGH) add(pieces[high], area, surplus);
  }
  return rims;
}

/** The connected sets of samples of one phase, largest first. */
export function findComponents(
  labels: Uint8Array,
  shape: readonly number[],
  walls: readonly boolean[] = [],
  borders: readonly Border[] = [],
): Component[] {
  const pieces = findPieces(labels, shape);
  const crossings = findCrossings(labels, shape, walls, pieces);
  const contacts = findContacts(shape, walls, pieces);
  const sizes = new Int32Array(labels.length);
  for (let at = 0; at < pieces.length; at++) sizes[pieces[at]]++;

  const rims = measureRims(labels, pieces, borders);

  // Each piece is placed in a copy of the box. Meeting it again in another copy closes a loop.
  const copies = new Map<number, number[]>();
  const components: Component[] = [];
  for (let first = 0; first < sizes.length; first++) {
    if (sizes[first] === 0 || labels[first] === NEITHER || copies.has(first)) continue;
    const queue = [{ piece: first, copy: shape.map(() => 0) }];
    const loops: number[][] = [];
    let size = 0;
    let contact = 0;
    let area = 0;
    copies.set(first, queue[0].copy);
    for (const { piece, copy } of queue) {
      size += sizes[piece] + (rims.get(piece)?.surplus ?? 0);
      area += rims.get(piece)?.area ?? 0;
      contact |= contacts.get(piece) ?? 0;
      for (const { to, axis, step } of crossings.get(piece) ?? []) {
        const reached = copy.with(axis, copy[axis] + step);
        const placed = copies.get(to);
        if (placed) {
          loops.push(reached.map((each, i) => each - placed[i]));
        } else {
          copies.set(to, reached);
          queue.push({ piece: to, copy: reached });
        }
      }
    }
    components.push({ label: labels[first], size, contact, area, wraps: latticeBasis(loops) });
  }
  return components.sort((a, b) => b.size - a.size);
}
