// Free fields whose phases lie on a loop can go once round it along a periodic axis, and then cannot unwind.

import { sumOverAxes } from '../../field/indexing.ts';
import { hasMass, phasesOf, stirred } from '../../functional/mixtures.ts';
import { AXIS_NAMES, type Problem, wallsOf } from '../../model/problem.ts';
import { dot } from '../../native/vectors.ts';
import type { Family } from './family.ts';
import { distinctAxes } from './places.ts';

/** Phases nearer than this to one line make no loop. */
const LEAST_RADIUS = 0.3;

/** An ellipse through the phases, if they span a plane. */
function loopOf(problem: Problem): { centre: number[]; radii: Float64Array[] } | undefined {
  if (problem.domain.cell || hasMass(problem)) return undefined;
  const phases = phasesOf(problem);
  const centre = stirred({ phases, shares: phases.map(() => 1) });
  const offsets = phases.map((phase) => Float64Array.from(phase, (level, field) => level - centre[field]));
  const longest = (all: Float64Array[]): Float64Array => all.toSorted((a, b) => dot(b, b) - dot(a, a))[0];
  const first = longest(offsets);
  const second = longest(
    offsets.map((offset) =>
      offset.map((each, field) => each - (first[field] * dot(offset, first)) / dot(first, first)),
    ),
  );
  return Math.hypot(...second) >= LEAST_RADIUS ? { centre, radii: [first, second] } : undefined;
}

export const windings: Family = {
  propose: (problem) =>
    (loopOf(problem) ? distinctAxes(problem) : [])
      .filter((axis) => !wallsOf(problem)?.[axis])
      .map((axis) => ({ guess: { kind: 'winding', shape: AXIS_NAMES[axis], rank: 0 }, promise: 0.4 })),
  sketches(problem, guess) {
    const [loop, along] = [loopOf(problem), AXIS_NAMES.indexOf(String(guess.shape))];
    if (!loop || along < 0 || along >= problem.domain.dim) return [];
    const [first, second] = loop.radii;
    return [1, -1].map((sense) => ({
      axes: [along],
      draw(shape) {
        const angles = sumOverAxes(shape, (axis, index) => (axis === along ? (2 * Math.PI * index) / shape[axis] : 0));
        const values = new Float64Array(loop.centre.length * angles.length);
        for (const [field, centre] of loop.centre.entries()) {
          const own = angles.map(
            (angle) => centre + first[field] * Math.cos(angle) + sense * second[field] * Math.sin(angle),
          );
          values.set(own, field * angles.length);
        }
        return values;
      },
    }));
  },
};
