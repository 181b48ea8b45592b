// Lays one crystal on another, or on itself, by their peaks.

import { coordinatesOf } from '../../field/indexing.ts';
import { product } from '../../model/problem.ts';
import { latticeBasis } from '../shape/lattice.ts';
import { inner, inverseOf, isometries, type Rows, times, transposed, type Vector } from './metric.ts';
import type { Peaks, Wave } from './peaks.ts';

const KEY_BASE = 2 ** 16;
const REFINEMENTS = 2;

/** The map x → rotation·x + shift, in the primitive cell, and how far it leaves the two apart in root mean square. */
export interface Overlay {
  rotation: number[][];
  shift: number[];
  distance: number;
}

/** A wave of the first crystal, against that of the second which it falls on. */
interface Pair {
  indices: Vector;
  /** In turns. */
  lag: number;
  /** Out of step by an angle, the two add weight·(1 − cos angle) to the squared distance. */
  weight: number;
}

const tables = new WeakMap<Peaks, Map<number, Wave>>();

/** Opposite vectors have opposite keys. */
function keyOf(indices: Vector): number {
  return indices.reduce((key, index) => key * KEY_BASE + index, 0);
}

function tableOf(peaks: Peaks): Map<number, Wave> {
  const table = tables.get(peaks) ?? new Map(peaks.waves.map((wave) => [keyOf(wave.indices), wave]));
  tables.set(peaks, table);
  return table;
}

/** `gap` is the part of the squared distance that no shift can mend. Nothing once that passes `most`. */
function pairUp(
  a: Peaks,
  b: Peaks,
  rotation: Rows,
  sign: number,
  most: number,
): { pairs: Pair[]; gap: number } | undefined {
  const [table, keys] = [tableOf(b), rotation.map(keyOf)];
  const pairs: Pair[] = [];
  let [gap, unpaired] = [0, b.variance];
  for (const { indices, re, im, power } of a.waves) {
    const key = inner(indices, keys);
    const direct = table.get(key);
    const other = direct ?? table.get(-key);
    gap += (Math.sqrt(power) - Math.sqrt(other?.power ?? 0)) ** 2;
    if (gap > most) return undefined;
    if (!other) continue;
    unpaired -= other.power;
    const otherIm = direct ? other.im : -other.im;
    const lag =
      Math.atan2(sign * (otherIm * re - other.re * im), sign * (other.re * re + otherIm * im)) / (2 * Math.PI);
    pairs.push({ indices, lag, weight: 2 * Math.sqrt(power * other.power) });
  }
  return { pairs, gap: gap + Math.max(0, unpaired) };
}

function misfit(pairs: readonly Pair[], shift: Vector, most: number = Number.POSITIVE_INFINITY): number {
  let sum = 0;
  for (let at = 0; at < pairs.length && sum <= most; at++) {
    const { indices, lag, weight } = pairs[at];
    sum += 2 * weight * Math.sin(Math.PI * (lag - inner(indices, shift))) ** 2;
  }
  return sum;
}

/** Every shift that brings the strongest independent waves into step. */
function likelyShifts(pairs: readonly Pair[], rank: number): number[][] {
  const anchors: Pair[] = [];
  for (const pair of pairs) {
    if (anchors.length === rank) break;
    if (latticeBasis([...anchors, pair].map(({ indices }) => indices)).length > anchors.length) anchors.push(pair);
  }
  if (anchors.length < rank) return [];
  const columns = transposed(anchors.map(({ indices }) => indices));
  const counts = latticeBasis(columns).map((row, axis) => row[axis]);
  const turns = Array.from({ length: product(counts) }, (_, at) =>
    coordinatesOf(at, counts).map((whole, axis) => whole + anchors[axis].lag),
  );
  return times(turns, inverseOf(columns));
}

/** A Gauss–Newton step, by which every wave has its say. */
function refined(pairs: readonly Pair[], shift: number[]): number[] {
  const pull = shift.map(() => 0);
  const stiffness = shift.map(() => shift.map(() => 0));
  for (const { indices, lag, weight } of pairs) {
    const force = (weight * Math.sin(2 * Math.PI * (lag - inner(indices, shift)))) / (2 * Math.PI);
    for (let i = 0; i < shift.length; i++) {
      pull[i] += force * indices[i];
      for (let j = 0; j < shift.length; j++) stiffness[i][j] += weight * indices[i] * indices[j];
    }
  }
  const [step] = times([pull], inverseOf(stiffness));
  return shift.map((each, axis) => each + step[axis]);
}

/**
 * For each way that the lattices fit to a share `slack`, the best shift, if it brings the crystals within `radius`.
 * With a `sign` of −1, the phases of the first are exchanged.
 */
export function* overlays(a: Peaks, b: Peaks, slack: number, radius: number, sign: number = 1): Generator<Overlay> {
  if (a.metric.length !== b.metric.length) return;
  for (const rotation of isometries(a.metric, b.metric, slack)) {
    const paired = pairUp(a, b, rotation, sign, radius ** 2);
    if (!paired) continue;
    const { pairs, gap } = paired;
    let [shift, least]: [number[] | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
    for (const candidate of likelyShifts(pairs, rotation.length)) {
      const own = misfit(pairs, candidate, least);
      if (own < least) [shift, least] = [candidate, own];
    }
    if (!shift) continue;
    for (let step = 0; step < REFINEMENTS; step++) shift = refined(pairs, shift);
    const distance = Math.sqrt(gap + misfit(pairs, shift));
    if (distance <= radius) yield { rotation, shift, distance };
  }
}

/** The distance between two fields that are one crystal, in whatever box, orientation or multiple of its cell. */
export function crystalDistance(
  a: Peaks,
  b: Peaks,
  slack: number,
  radius: number,
  withNegation: boolean,
): number | undefined {
  if (a.metric.length + b.metric.length === 0) return Math.abs(a.mean - b.mean);
  for (const sign of withNegation ? [1, -1] : [1])
    for (const { distance } of overlays(a, b, slack, radius, sign)) return distance;
  return undefined;
}
