// A few steps along a curve of steady states, with the events among them.

import { energyOn } from '../../energy/choose.ts';
import { componentsOf } from '../../field/components.ts';
import { largestSize, spreadOf } from '../../field/statistics.ts';
import { fromReduced } from '../../functional/reduced.ts';
import type { Problem } from '../../model/problem.ts';
import type { FollowTask, PointFigures, Stretch } from '../../model/stretch.ts';
import { dot, type Vector } from '../../native/vectors.ts';
import { correct, fieldsOf, moved, numberAxis, numberOf, type Station, withTangent } from './corrector.ts';
import { eventsIn, hidesEvents, type Measured } from './events.ts';
import type { Family, Slice } from './family.ts';
import { type Footing, footingFor } from './footing.ts';
import { leaveFork } from './fork.ts';
import { indexOf } from './gauges.ts';

const STEPS = { most: 8, mostBytes: 2 ** 25 };
/** The most that one step changes u by, and the number: as a share of the range, and of itself. */
const REACH = { field: 0.35, ofRange: 1 / 24, ofNumber: 0.1 };
/** As shares of that longest step: the first, the shortest, and the shortest that is halved to part two events. */
const SHARES = { first: 0.5, least: 1e-4, parting: 1 / 32 };
/** Cosines of the tangent's turn within a step. */
const TURN = { most: 0.9, easy: 0.975 };
/** As a share of the step. A longer correction may have landed on another branch. */
const MOST_CORRECTION = 0.3;

function distanceBetween(one: Vector, other: Vector): number {
  const gap = moved(one, other, -1);
  return Math.sqrt(dot(gap, gap));
}

function longestStep({ low, high, weight }: Family, { tangent, slice }: Station): number {
  const ofItself = low * high > 0 ? REACH.ofNumber * Math.abs(slice.value) : Number.POSITIVE_INFINITY;
  const change = Math.min(REACH.ofRange * (high - low), ofItself);
  return Math.min(REACH.field / largestSize(fieldsOf(tangent)), (weight * change) / Math.abs(numberOf(tangent)));
}

/** A step that would pass the end of the range, or nearly reach it, lands on it. */
function stepFrom(family: Family, from: Station, length: number): Station | undefined {
  const { place, tangent } = from;
  const edge = family.weight * (numberOf(tangent) > 0 ? family.high : family.low);
  const toEdge = (edge - numberOf(place)) / numberOf(tangent);
  const isLast = toEdge < 1.2 * length;
  const guess = isLast ? moved(place, tangent, toEdge).fill(edge, -1) : moved(place, tangent, length);
  const solution = correct(family, guess, isLast ? numberAxis(family) : tangent, from);
  if (!solution || distanceBetween(solution.place, guess) > MOST_CORRECTION * length) return undefined;
  const station = withTangent(family, solution, tangent);
  return dot(station.tangent, tangent) >= TURN.most ? station : undefined;
}

function pointAt(
  family: Family,
  place: Vector,
  figures: Partial<PointFigures> & { morseIndex: number },
): Stretch[number] {
  const slice = family.at(Math.max(family.low, Math.min(family.high, family.valueAt(place)))) as Slice;
  const reduced = slice.fieldAt(place);
  const field = fromReduced(slice.problem, reduced);
  const amplitude = Math.hypot(...componentsOf(field).map(({ values }) => spreadOf(values)));
  const { energy } = energyOn(slice.problem, reduced).report();
  return {
    value: slice.value,
    energy,
    amplitude: amplitude < 1e-12 ? 0 : amplitude,
    grid: field.shape,
    ...figures,
    field,
  };
}

function plainPoint(family: Family, { place, reading }: Measured, end?: 'range'): Stretch[number] {
  const figures = { morseIndex: indexOf(reading), ...(reading.isCut && { morseIndexIsLowerBound: true }) };
  return pointAt(family, place, { ...figures, ...(end && { end }) });
}

function walk({ family, gauge, isOutgrown }: Footing, start: Measured, firstLength: number): Stretch {
  const points: Stretch = [];
  const most = Math.min(STEPS.most, Math.ceil(STEPS.mostBytes / start.place.byteLength));
  for (let [here, length, steps] = [start, firstLength, 0]; steps < most; ) {
    const longest = longestStep(family, here);
    length = Math.min(length, longest);
    if (!(length > SHARES.least * longest)) break;
    const station = stepFrom(family, here, length);
    const next = station && { ...station, reading: gauge.read(station, here.reading) };
    if (!next || (length > SHARES.parting * longest && hidesEvents(gauge, here.reading, next.reading))) {
      length /= 2;
      continue;
    }
    for (const { place, kind, modes, morseIndex, isLast } of eventsIn(family, gauge, here, next)) {
      points.push(pointAt(family, place, { morseIndex, event: { kind, modes }, ...(isLast && { end: 'joined' }) }));
      if (isLast) return points;
    }
    const isAtEnd = next.slice.value === family.low || next.slice.value === family.high;
    points.push(plainPoint(family, next, isAtEnd ? 'range' : undefined));
    if (isAtEnd || isOutgrown(next)) break;
    if (dot(here.tangent, next.tangent) > TURN.easy && next.steps <= 4) length *= 1.6;
    [here, steps] = [next, steps + 1];
  }
  return points;
}

/** No points, for the side of a fork that mirrors the other. */
export function followStretch(problem: Problem, task: FollowTask): Stretch | { failure: string } {
  const { along, here, behind, heading, isFork } = task;
  const { start, ...footing } = footingFor(problem, task);
  const { family, gauge } = footing;
  const where = `${along.name} ${Number(here.value.toPrecision(8))}`;
  const before = behind && family.placeOf(behind.field, behind.value);
  if (isFork) {
    const first = leaveFork(family, gauge, before as Vector, heading);
    if (!first) return { failure: `no branch was found to leave the bifurcation at ${where}, within the range.` };
    return first === 'mirror' ? [] : [plainPoint(family, { ...first, reading: gauge.read(first) })];
  }
  if (!start)
    return { failure: `Newton's method did not settle at ${where}. The state may be one of a family, or at a fold.` };
  const measured = { ...start, reading: gauge.read(start) };
  const length = before ? 1.3 * distanceBetween(start.place, before) : SHARES.first * longestStep(family, start);
  const points = walk(footing, measured, length);
  if (points.length === 0)
    return {
      failure: `no step from ${where} converged. The state may have a soft mode there, or leave its energy's domain.`,
    };
  return behind ? points : [plainPoint(family, measured), ...points];
}
