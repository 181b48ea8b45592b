import { coordinatesOf } from '../../field/indexing.ts';
import type { CloseCall } from './close-calls.ts';
import { HIGH, LOW, NEITHER } from './labels.ts';
import type { PeriodicGrid } from './periodic-grid.ts';
import { offsetsAround } from './stationary-point.ts';

/** In cells: how far a tip can lie from its close call, and from the rest of its domain. */
const REACH = 5;
const GAP = 2;

/** The samples can break the tip off a slanting wedge. A true domain has a peak of its own, and a tip has none. */
export function dropTips(grid: PeriodicGrid, labels: Uint8Array, calls: readonly CloseCall[]): void {
  const { shape, values } = grid;
  const steps = [...grid.ahead, ...grid.behind];
  const isNear = new Uint8Array(labels.length);
  for (const { sample } of calls) for (const at of offsetsAround(shape, sample, REACH)) isNear[at] = 1;

  const isSeen = new Uint8Array(labels.length);
  for (let start = 0; start < labels.length; start++) {
    if (!isNear[start] || isSeen[start] || labels[start] === NEITHER) continue;
    const label = labels[start];
    const sign = label === HIGH ? 1 : -1;
    const piece = [start];
    let top = start;
    let leadsAway = false;
    isSeen[start] = 1;
    for (const at of piece) {
      if (sign * values[at] > sign * values[top]) top = at;
      for (const step of steps) {
        const next = step[at];
        if (labels[next] !== label || isSeen[next]) continue;
        if (isNear[next]) {
          isSeen[next] = 1;
          piece.push(next);
        } else leadsAway = true;
      }
    }
    if (leadsAway) continue;
    const around = offsetsAround(shape, coordinatesOf(top, shape), GAP);
    if (!around.some((at) => sign * values[at] > sign * values[top])) continue;
    // A tip that the other phase surrounds would leave a hole in it.
    const isAtJunction = piece.some((at) => steps.some((step) => labels[step[at]] === NEITHER));
    for (const at of piece) labels[at] = isAtJunction ? NEITHER : HIGH + LOW - label;
  }
}
