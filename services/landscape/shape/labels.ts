// Which phase each sample belongs to.
import { sumOverAxes } from '../../field/indexing.ts';
import type { ReducedField } from '../../model/problem.ts';
import { type CloseCall, ON_LEVEL } from './close-calls.ts';
import type { Cut } from './cut.ts';
import { offsetsAround } from './stationary-point.ts';

/** Bits, so that "all corners in one phase" is an AND. */
export const NEITHER = 0;
export const LOW = 1;
export const HIGH = 2;

/** As a share of its relief, how far from the level a close call is moved: enough to open a neck two cells wide. */
const CLEARANCE = 0.7;
/** In cells. The move fades to nothing at this distance. */
const FADE = 3.5;

export function plainLabels({ values }: ReducedField, level: number): Uint8Array {
  const labels = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) labels[at] = values[at] > level ? HIGH : LOW;
  return labels;
}

/** How far a phase draws back at each sample, to leave these close calls clearly outside it. */
function retreatFrom({ shape, values }: ReducedField, calls: readonly CloseCall[]): Float32Array {
  const retreat = new Float32Array(values.length);
  const reach = Math.floor(FADE);
  const sides = shape.map(() => 2 * reach + 1);
  for (const { sample, offset, height, relief } of calls) {
    const depth = CLEARANCE * relief - Math.abs(height);
    if (depth <= 0) continue;
    const squares = sumOverAxes(sides, (axis, index) => ((index - reach - offset[axis]) / FADE) ** 2);
    const around = offsetsAround(shape, sample, reach);
    for (let index = 0; index < around.length; index++)
      if (squares[index] < 1) retreat[around[index]] = Math.max(retreat[around[index]], depth * (1 - squares[index]));
  }
  return retreat;
}

/**
 * The labels of a periodic field, with each close call made plain to the samples. A neck is widened for the phase that
 * it belongs to, and both phases draw back from a junction.
 */
export function settledLabels(field: ReducedField, { level, amplitude }: Cut, calls: readonly CloseCall[]): Uint8Array {
  const { values } = field;
  const [lowered, parted, raised] = [-1, 0, 1].map((wanted) =>
    retreatFrom(
      field,
      calls.filter(({ sign }) => sign === wanted),
    ),
  );
  const margin = calls.some(({ sign }) => sign === 0) ? (ON_LEVEL * amplitude) / 2 : 0;
  const labels = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const height = values[at] - level + raised[at] - lowered[at];
    if (Math.abs(height) >= margin + parted[at]) labels[at] = height > 0 ? HIGH : LOW;
  }
  return labels;
}
