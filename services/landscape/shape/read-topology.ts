// From the phase of each sample to a topology.
import { offsetTable, stridesOf } from '../../field/indexing.ts';
import type { Morphology } from '../../model/choices.ts';
import { product, type ReducedField } from '../../model/problem.ts';
import { lesserPhase } from '../../model/shape-names.ts';
import type { Phase, Topology } from '../../model/topology.ts';
import { findBorders } from './borders.ts';
import { type Component, findComponents } from './components.ts';
import { eulerCharacteristics } from './euler.ts';
import { HIGH, LOW } from './labels.ts';
import { normalTo } from './lattice.ts';
import type { PeriodicGrid } from './periodic-grid.ts';

/** Volumes, by dimension. */
const UNIT_BALLS = [1, 2, Math.PI, (4 * Math.PI) / 3, Math.PI ** 2 / 2];
/** The excess perimeter of a 2D piece two and a half times as long as it is wide. */
const ELONGATED = 1.15;
/** Samples across. Fewer cannot show a shape. */
const LEAST_JUDGED = 4;

export interface Labelled {
  grid: PeriodicGrid;
  level: number;
  labels: Uint8Array;
  hasJunctions?: boolean;
}

function labelOf(sign: number): number {
  return sign > 0 ? HIGH : LOW;
}

/** Whether a closed piece has much more surface than a ball of its volume. */
function isElongated({ shape, lengths }: ReducedField, { size, area }: Component): boolean {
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

/** The phase that wraps fewer ways comes first; then the lesser, and of equal ones that in more pieces. */
function innerFirst(phases: Phase[]): Phase[] {
  const lesser = lesserPhase(phases)?.sign ?? 0;
  return phases.toSorted(
    (a, b) => a.ranks[0] - b.ranks[0] || lesser * (b.sign - a.sign) || b.ranks.length - a.ranks.length,
  );
}

/** The direction of pieces that all wrap one way, and the same one. */
function commonAxis(components: readonly Component[]): number[] {
  const [{ wraps }] = components;
  return wraps.length === 1 && components.every((each) => String(each.wraps) === String(wraps)) ? wraps[0] : [];
}

/** By how the connected pieces of its two phases wrap around the box. */
function readPeriodic({ grid, level, labels, hasJunctions }: Labelled): Topology {
  const { shape, values } = grid;
  const dim = shape.length;
  const euler = eulerCharacteristics(labels, grid.ahead);
  const borders = findBorders(grid, level);
  const components = findComponents(labels, shape, [], borders);
  const piecesOf = (sign: number): Component[] => components.filter(({ label }) => label === labelOf(sign));
  const area = borders.reduce((total, border) => total + border.area, 0);
  let highCells = borders.reduce((total, { surplus }) => total + surplus, 0);
  for (let at = 0; at < values.length; at++) if (values[at] > level) highCells++;
  const phases = [-1, 1].map((sign) => ({
    sign,
    volumeFraction: (sign > 0 ? highCells : values.length - highCells) / values.length,
    ranks: piecesOf(sign)
      .map(({ wraps }) => wraps.length)
      .sort(),
    eulerCharacteristic: euler[labelOf(sign)],
  }));

  if (hasJunctions) {
    return {
      ...{ morphology: 'mixed', enclosed: 0, count: components.length },
      ...{ normal: [], axis: dim > 2 ? commonAxis(components) : [], secondAxis: [], area },
      // The interface is the box, whose characteristic is 0, less the two open phases.
      eulerCharacteristic: (dim % 2 === 1 ? 1 : -1) * (euler[LOW] + euler[HIGH]) + 0,
      phases,
      hasJunctions,
    };
  }

  const [inner, outer] = innerFirst(phases);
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
    area,
    ...(morphology === 'droplet' &&
      piecesOf(inner.sign).some((piece) => isElongated(grid, piece)) && { isElongated: true }),
    // A closed surface of odd dimension has characteristic 0; of even, twice that of what it bounds.
    eulerCharacteristic: dim % 2 === 1 ? 2 * inner.eulerCharacteristic : 0,
    phases,
  };
}

/** By the pattern that its reflections make, with the pieces, the contacts and the area of the box itself. */
function readBetweenWalls(labelled: Labelled, walls: boolean[]): Topology {
  const { grid, labels } = labelled;
  const whole = readPeriodic(labelled);
  const shape = grid.shape.map((side, axis) => (walls[axis] ? side / 2 : side));
  const strides = stridesOf(grid.shape);
  const offsets = offsetTable(shape, (axis, index) => index * strides[axis]);
  const inBox = new Uint8Array(offsets.length);
  for (let at = 0; at < inBox.length; at++) inBox[at] = labels[offsets[at]];
  const pieces = findComponents(inBox, shape, walls);
  const contactsOf = (sign: number): number[] =>
    pieces
      .filter(({ label }) => label === labelOf(sign))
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

export function readTopology(labelled: Labelled, walls?: boolean[]): Topology {
  return walls ? readBetweenWalls(labelled, walls) : readPeriodic(labelled);
}
