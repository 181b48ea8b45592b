import type { Cell, SymmetryGroup } from '../../model/crystal.ts';
import { planeGroupOf, spaceGroupOf } from './group.ts';
import { cellOf, metricOf, smallestBox } from './metric.ts';
import { type Operation, operationsOf, symmetricMetric, type Tolerance } from './operations.ts';
import type { Peaks } from './peaks.ts';

/** Sides that only a search finds at right angles must be so to this, since no symmetry holds them there. */
const RIGHT_ANGLE = 1e-5;

/** A crystal's lattice and symmetry. Vectors are in its primitive cell. */
export interface Structure {
  peaks: Peaks;
  operations: Operation[];
  /** Of a 2D or 3D crystal. */
  group?: SymmetryGroup;
  /** Of the conventional cell. */
  edges: number[][];
  cell: Cell;
  /** The edges of its own rectangular box. An oblique crystal may have none. */
  box?: number[][];
  /** Whether its symmetry sets that box. */
  isBoxConventional: boolean;
}

/** The field must vary. */
export function structureOf(peaks: Peaks, tolerance: Tolerance): Structure {
  const rank = peaks.metric.length;
  const operations = operationsOf(peaks, tolerance);
  const metric = symmetricMetric(peaks, operations);
  const named = rank === 1 ? undefined : (rank === 2 ? planeGroupOf : spaceGroupOf)(operations, metric);
  const { group, edges = [[1]] } = named ?? {};
  const cell = cellOf(metricOf(edges, metric));
  const isBoxConventional = !group || group.number >= (rank === 2 ? 3 : 16);
  const [a, b, ...rest] = edges;
  // A hexagonal lattice fits a box of a by √3 a.
  const conventional = cell.angles.at(-1) === 120 ? [a, a.map((entry, axis) => entry + 2 * b[axis]), ...rest] : edges;
  const box = isBoxConventional ? conventional : smallestBox(metric, RIGHT_ANGLE);
  return { peaks, operations, group, edges, cell, box, isBoxConventional };
}
