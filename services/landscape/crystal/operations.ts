// The symmetries of a crystal, found and confirmed on the field itself.

import { dual, identity, inner, metricOf, type Rows, times, transposed } from './metric.ts';
import { type Overlay, overlays } from './overlay.ts';
import type { Peaks } from './peaks.ts';

export interface Tolerance {
  /** How far the field may be from a symmetric one, as a share of its spread, in root mean square. */
  field: number;
  /** How far lengths that a symmetry makes equal may differ, as a share of them. */
  cell: number;
}

export const OF_STATES: Tolerance = { field: 0.01, cell: 0.002 };
/** Another code's field has noise, and a box that was typed. */
export const OF_FILES: Tolerance = { field: 0.05, cell: 0.01 };

export type Operation = Pick<Overlay, 'rotation' | 'shift'>;

/** table[g][h] is the place of g after h. Nothing if some product is missing. */
function productTable(operations: readonly Operation[]): number[][] | undefined {
  const places = new Map(operations.map(({ rotation }, place) => [String(rotation), place]));
  const table: number[][] = [];
  for (const g of operations) {
    const row = operations.map((h) => places.get(String(times(g.rotation, h.rotation))) ?? -1);
    if (row.includes(-1)) return undefined;
    table.push(row);
  }
  return table;
}

/** Measured shifts obey the group's law only roughly. Less each one's mean defect, they obey it exactly. */
function madeExact(operations: readonly Operation[], table: Rows): Operation[] | undefined {
  const exact: Operation[] = [];
  for (const [g, { rotation, shift }] of operations.entries()) {
    const defects = operations.map((other, h) =>
      shift
        .map((each, axis) => each + inner(rotation[axis], other.shift) - operations[table[g][h]].shift[axis])
        .map((each) => each - Math.round(each)),
    );
    if (defects.flat().some((defect) => Math.abs(defect) > 0.1)) return undefined;
    const means = transposed(defects).map((column) => column.reduce((a, b) => a + b) / column.length);
    exact.push({ rotation, shift: shift.map((each, axis) => each - means[axis]) });
  }
  return exact;
}

/** The largest group whose average of the field is within the tolerance of it, one operation for each rotation. */
export function operationsOf(peaks: Peaks, tolerance: Tolerance): Operation[] {
  const allowed = tolerance.field ** 2 * (peaks.variance + peaks.leftover);
  // Waves this weak cannot decide anything at the tolerance, and are most of them.
  const waves = peaks.waves.filter(({ power }) => power > 1e-5 * allowed);
  const strong = { ...peaks, waves, variance: waves.reduce((sum, { power }) => sum + power, 0) };
  const found = [...overlays(strong, strong, tolerance.cell, 2 * Math.sqrt(allowed))].sort(
    (a, b) => a.distance - b.distance,
  );
  for (; found.length > 1; found.pop()) {
    // The squared distance to the group's average is half the mean of those to its images.
    const gap = found.reduce((sum, { distance }) => sum + distance ** 2, 0) / (2 * found.length);
    const table = gap + peaks.leftover <= allowed && productTable(found);
    const exact = table && madeExact(found, table);
    if (exact) return exact;
  }
  return [{ rotation: identity(peaks.metric.length), shift: peaks.metric.map(() => 0) }];
}

/** The metric of the primitive cell, with the lengths and angles that its symmetry makes equal made so. */
export function symmetricMetric({ metric }: Peaks, operations: readonly Operation[]): number[][] {
  const direct = dual(metric);
  const images = operations.map(({ rotation }) => metricOf(transposed(rotation), direct));
  return direct.map((row, i) => row.map((_, j) => images.reduce((sum, image) => sum + image[i][j], 0) / images.length));
}

export function inversionCentre(operations: readonly Operation[]): number[] | undefined {
  const isInversion = (rotation: Rows): boolean =>
    rotation.every((row, i) => row.every((entry, j) => entry === (i === j ? -1 : 0)));
  return operations.find(({ rotation }) => isInversion(rotation))?.shift.map((each) => each / 2);
}
