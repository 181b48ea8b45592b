// Solves for the folds and bifurcations within one step. Each is bracketed and never landed on, since the equations are singular there.

import { allocate, combine, dot, type Vector } from '../../native/vectors.ts';
import { correct, fieldsOf, moved, numberOf, type Solution, type Station, withTangent } from './corrector.ts';
import type { Family } from './family.ts';
import { type Gauge, indexOf, type Reading } from './gauges.ts';

/** A bracket closes to this share of itself, on either side of the expected root. */
const STRADDLE = 1 / 24;
const MOST_ROUNDS = 10;
/** An eigenvalue that changes by less than so many times the noise may only be leaving it. */
const LEAST_CHANGE = 4;

export interface Measured extends Station {
  reading: Reading;
}

export interface Event {
  kind: 'fold' | 'bifurcation';
  place: Vector;
  modes: number;
  morseIndex: number;
  /** Set where the curve is itself the branch that starts at the bifurcation, so that beyond lies its mirror image. */
  isLast?: boolean;
}

interface Probe<Found> {
  /** Along the step, from 0 to 1. */
  share: number;
  height: number;
  found: Found;
}

/** The cubic through both ends, along both tangents. */
function placeBetween(first: Station, last: Station, share: number): Vector {
  const chord = moved(last.place, first.place, -1);
  const [length, rest] = [Math.sqrt(dot(chord, chord)), 1 - share];
  const weights = [1, share ** 2 * (3 - 2 * share), length * share * rest ** 2, -length * share ** 2 * rest];
  combine([chord], [first.place, chord, first.tangent, last.tangent], weights);
  return chord;
}

function solveBetween(family: Family, first: Station, last: Station, share: number): Solution | undefined {
  return correct(family, placeBetween(first, last, share), moved(last.place, first.place, -1), first);
}

const rootShare = ([low, high]: Probe<unknown>[]): number => low.height / (low.height - high.height);

/** Narrows a change of sign to `width`, or as far as probes succeed. */
function narrowed<Found>(
  ends: Probe<Found>[],
  width: number,
  probe: (share: number) => Omit<Probe<Found>, 'share'> | undefined,
): Probe<Found>[] {
  for (let round = 0; round < MOST_ROUNDS && ends[1].share - ends[0].share > width; round++) {
    const span = ends[1].share - ends[0].share;
    const expected = ends[0].share + span * rootShare(ends);
    // Where the expected root keeps missing, the middle is safer.
    const shares =
      round % 4 === 3 ? [ends[0].share + span / 2] : [-1, 1].map((side) => expected + side * STRADDLE * span);
    for (const share of shares) {
      if (!(share > ends[0].share && share < ends[1].share)) continue;
      const probed = probe(share);
      if (!probed) return ends;
      ends[Number(probed.height < 0 !== ends[0].height < 0)] = { ...probed, share };
    }
  }
  return ends;
}

/** Without the modes that are soft all along, such as the spacing of distant stripes. */
function withoutSoft(values: readonly number[], count: number): number[] {
  if (count === 0) return [...values];
  const bySize = values.toSorted((a, b) => Math.abs(a) - Math.abs(b));
  return bySize.slice(count).sort((a, b) => a - b);
}

function bifurcationsIn(family: Family, gauge: Gauge, first: Measured, last: Measured): Event[] {
  const readings = [first.reading, last.reading];
  if (readings.some(({ isCut }) => isCut)) return [];
  const noise = Math.max(...readings.map((each) => each.noise));
  const soft = Math.min(...readings.map(({ values }) => values.filter((value) => Math.abs(value) <= noise).length));
  const [before, after] = readings.map(({ values }) => withoutSoft(values, soft));
  const counts = [before, after].map((values) => values.filter((value) => value < 0).length);
  const near = readings[Number(counts[1] > counts[0])];
  const heightIn = (values: readonly number[], rank: number): number => values[Math.min(rank, values.length - 1)];
  const events: Event[] = [];
  for (let rank = Math.min(...counts); rank < Math.max(...counts); rank += events.at(-1)?.modes ?? 1) {
    const ends = [first, last].map(({ place }, share) => {
      const values = share ? after : before;
      return { share, height: heightIn(values, rank), found: { place, values } };
    });
    const change = Math.abs(ends[0].height - ends[1].height);
    if (!(change > LEAST_CHANGE * noise)) continue;
    const bracket = narrowed(ends, gauge.sharpness, (share) => {
      const solution = solveBetween(family, first, last, share);
      const values = solution && withoutSoft(gauge.readClosely(solution, near), soft);
      return values && { height: heightIn(values, rank), found: { place: solution.place, values } };
    });
    const [share, [low, high]] = [rootShare(bracket), bracket.map(({ found }) => found)];
    const place = allocate(low.place.length);
    combine([place], [low.place, high.place], [1 - share, share]);
    const isZeroToo = (other: number): boolean =>
      Math.abs((1 - share) * heightIn(low.values, other) + share * heightIn(high.values, other)) <=
      noise + 1e-5 * change;
    let modes = 1;
    while (rank + modes < Math.max(...counts) && isZeroToo(rank + modes)) modes++;
    events.push({ kind: 'bifurcation', place, modes, morseIndex: rank });
  }
  return counts[1] > counts[0] ? events : events.reverse();
}

/** Whether some modes turn stable within the step while others turn unstable, which no count would show. */
export function hidesEvents(gauge: Gauge, first: Reading, last: Reading): boolean {
  return !first.isCut && !last.isCut && gauge.shared(first, last) < Math.min(indexOf(first), indexOf(last));
}

/** In order along the step. */
export function eventsIn(family: Family, gauge: Gauge, first: Measured, last: Measured): Event[] {
  const ends = [first, last].map((found, share): Probe<Station> => ({ share, height: numberOf(found.tangent), found }));
  if (ends[0].height < 0 === ends[1].height < 0) return bifurcationsIn(family, gauge, first, last);
  const bracket = narrowed(ends, 3 * STRADDLE, (share) => {
    const solution = solveBetween(family, first, last, share);
    const found = solution && withTangent(family, solution, moved(last.place, first.place, -1));
    return found && { height: numberOf(found.tangent), found };
  });
  const [low, high] = bracket.map(({ found }) => ({ ...found, reading: gauge.read(found, first.reading) }));
  // At a fold the number keeps pushing along the tangent. At the tip of a pitchfork that push changes sign.
  const [push, pushAfter] = [first, last].map(({ tangent, slope }) => dot(fieldsOf(tangent), slope));
  const isLast = push * pushAfter < 0;
  const turn: Event = {
    ...{ kind: isLast ? 'bifurcation' : 'fold', place: placeBetween(low, high, rootShare(bracket)), modes: 1, isLast },
    morseIndex: Math.min(indexOf(low.reading), indexOf(high.reading)),
  };
  const later = isLast ? [] : bifurcationsIn(family, gauge, high, last);
  return [...bifurcationsIn(family, gauge, first, low), turn, ...later];
}
