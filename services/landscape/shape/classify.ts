import { neighbours } from '../../field/indexing.ts';
import { interfaceLevel } from '../../field/statistics.ts';
import { mirrored } from '../../field/walls.ts';
import { type Field, product } from '../../model/problem.ts';
import type { Morphology, Phase, Topology } from '../../model/topology.ts';
import { isNearlyUniform } from '../energy/uniform.ts';
import { type Component, findComponents } from './components.ts';
import { normalTo } from './lattice.ts';

/** Bits, so that "all corners in one phase" is an AND. */
const LOW = 1;
const HIGH = 2;

/** Volumes, by dimension. */
const UNIT_BALLS = [1, 2, Math.PI, (4 * Math.PI) / 3, Math.PI ** 2 / 2];
/** The excess perimeter of a 2D piece two and a half times as long as it is wide. */
const ELONGATED = 1.15;
/** Samples across. Fewer cannot show a shape. */
const LEAST_JUDGED = 4;

const UNIFORM: Topology = {
  morphology: 'uniform',
  enclosed: 0,
  count: 0,
  normal: [],
  axis: [],
  secondAxis: [],
  area: 0,
  eulerCharacteristic: 0,
  phases: [],
};

/** Vertices − edges + squares − …, of the cells whose corners all lie in one phase; by label. */
function eulerCharacteristics(labels: Uint8Array, ahead: readonly Int32Array[]): Int32Array {
  const totals = new Int32Array(HIGH + 1);
  const visit = (cells: Uint8Array, firstAxis: number, sign: number): void => {
    let low = 0;
    let high = 0;
    for (let at = 0; at < cells.length; at++) {
      low += cells[at] & LOW;
      high += cells[at] >> 1;
    }
    totals[LOW] += sign * low;
    totals[HIGH] += sign * high;
    for (let axis = firstAxis; axis < ahead.length; axis++) {
      const next = ahead[axis];
      const larger = new Uint8Array(cells.length);
      for (let at = 0; at < cells.length; at++) larger[at] = cells[at] & cells[next[at]];
      visit(larger, axis + 1, -sign);
    }
  };
  visit(labels, 0, 1);
  return totals;
}

/**
 * The area of interface at each sample that borders it, so that each phase has all of it. A grid line along axis i that
 * crosses the interface stands for |nᵢ| times its cross-section.
 */
function interfaceAreas(
  field: Field,
  level: number,
  labels: Uint8Array,
  ahead: readonly Int32Array[],
): Map<number, number> {
  const { shape, lengths, values } = field;
  const behind = shape.map((_, axis) => neighbours(shape, axis, -1));
  const spacings = lengths.map((length, axis) => length / shape[axis]);
  const slope = (at: number, axis: number): number =>
    (values[ahead[axis][at]] - values[behind[axis][at]]) / spacings[axis];
  const cell = product(spacings);
  const areas = new Map<number, number>();
  for (const [axis, next] of ahead.entries()) {
    for (let at = 0; at < values.length; at++) {
      if (labels[at] === labels[next[at]]) continue;
      const share = (level - values[at]) / (values[next[at]] - values[at]);
      let squares = Number.MIN_VALUE;
      let along = 0;
      for (let each = 0; each < shape.length; each++) {
        const component = (1 - share) * slope(at, each) + share * slope(next[at], each);
        squares += component * component;
        if (each === axis) along = Math.abs(component);
      }
      const area = (cell * along) / Math.sqrt(squares) / spacings[axis];
      for (const side of [at, next[at]]) areas.set(side, (areas.get(side) ?? 0) + area);
    }
  }
  return areas;
}

/** Whether a closed piece has much more surface than a ball of its volume. */
function isElongated({ shape, lengths }: Field, { size, weight: area }: Component): boolean {
  const dim = shape.length;
  const volume = (size * product(lengths)) / product(shape);
  return size >= LEAST_JUDGED ** dim && area > ELONGATED * dim * UNIT_BALLS[dim] ** (1 / dim) * volume ** (1 - 1 / dim);
}

function morphologyOf(inner: Phase, outer: Phase, dim: number): Morphology {
  if ([inner, outer].some(({ ranks }) => new Set(ranks).size > 1)) return 'mixed';
  const rank = inner.ranks[0];
  if (rank === dim - 1) return outer.ranks[0] === dim ? 'perforated' : 'lamellar';
  if (rank === 0) return 'droplet';
  return rank < dim ? 'tubular' : 'bicontinuous';
}

function labelsOf({ values }: Field, level: number): Uint8Array {
  const labels = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) labels[at] = values[at] > level ? HIGH : LOW;
  return labels;
}

/** By how the connected pieces of its two phases wrap around the box. */
function classifyPeriodic(field: Field, level: number): Topology {
  const { shape, values } = field;
  const dim = shape.length;
  const labels = labelsOf(field, level);
  const ahead = shape.map((_, axis) => neighbours(shape, axis, 1));
  const euler = eulerCharacteristics(labels, ahead);
  const components = findComponents(labels, shape, [], interfaceAreas(field, level, labels, ahead));
  const piecesOf = (sign: number): Component[] => components.filter(({ label }) => label === (sign > 0 ? HIGH : LOW));
  const phases = [-1, 1].map((sign) => ({
    sign,
    volumeFraction: piecesOf(sign).reduce((total, { size }) => total + size, 0) / values.length,
    ranks: piecesOf(sign)
      .map(({ wraps }) => wraps.length)
      .sort(),
    eulerCharacteristic: euler[sign > 0 ? HIGH : LOW],
  }));

  const [inner, outer] = phases.toSorted((a, b) => a.ranks[0] - b.ranks[0] || a.volumeFraction - b.volumeFraction);
  const morphology = morphologyOf(inner, outer, dim);
  const { wraps } = piecesOf(inner.sign)[0];
  const [axis = [], secondAxis = []] = morphology === 'tubular' ? wraps : [];
  return {
    morphology,
    enclosed: ['droplet', 'tubular', 'perforated'].includes(morphology) ? inner.sign : 0,
    count: morphology === 'mixed' ? components.length : inner.ranks.length,
    normal: ['lamellar', 'perforated'].includes(morphology) ? normalTo(wraps, dim) : [],
    axis,
    secondAxis,
    area: piecesOf(1).reduce((total, { weight }) => total + weight, 0),
    ...(morphology === 'droplet' &&
      piecesOf(inner.sign).some((piece) => isElongated(field, piece)) && { isElongated: true }),
    // A closed surface of odd dimension has characteristic 0; of even, twice that of what it bounds.
    eulerCharacteristic: dim % 2 === 1 ? 2 * inner.eulerCharacteristic : 0,
    phases,
  };
}

/** By the pattern that its reflections make, with the pieces, the contacts and the area of the box itself. */
function classifyBetweenWalls(field: Field, walls: boolean[], level: number): Topology {
  const whole = classifyPeriodic(mirrored(field), level);
  const pieces = findComponents(labelsOf(field, level), field.shape, walls);
  const contactsOf = (sign: number): number[] =>
    pieces
      .filter(({ label }) => label === (sign > 0 ? HIGH : LOW))
      .map(({ contact }) => contact)
      .sort((a, b) => a - b);
  const phases = whole.phases.map((phase) => ({ ...phase, contacts: contactsOf(phase.sign) }));
  const count = whole.enclosed
    ? contactsOf(whole.enclosed).length
    : whole.morphology === 'mixed'
      ? pieces.length
      : whole.count;
  return { ...whole, count, area: whole.area / 2 ** walls.filter(Boolean).length, phases, walls };
}

/** The topology of a field in the reduced variable. */
export function classify(field: Field): Topology {
  if (isNearlyUniform(field)) return UNIFORM;
  const level = interfaceLevel(field.values);
  return field.walls ? classifyBetweenWalls(field, field.walls, level) : classifyPeriodic(field, level);
}
