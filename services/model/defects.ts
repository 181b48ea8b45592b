import type { Alignment, Summary } from './outcomes.ts';
import type { Pattern } from './pattern.ts';

/** Undefined if the state is no pattern. */
export function defectsOf({ pattern, crystal, topology }: Summary): number | undefined {
  if (pattern) return pattern.marks.length;
  // A crystal with a common name is perfect, even if its box strains it.
  // Only perforated layers are named whatever the order of their holes.
  return (crystal?.phase ?? crystal?.strainedPhase) && !['uniform', 'perforated'].includes(topology.morphology)
    ? 0
    : undefined;
}

/** The pattern of the field that this alignment makes. */
export function alignedPattern(
  pattern: Pattern,
  { order, flips, shift }: Alignment,
  lengths: readonly number[],
): Pattern {
  const axes = [...order.keys()].filter((axis) => pattern.axes.includes(order[axis]));
  const moved = (at: number[], axis: number): number => {
    const share = at[pattern.axes.indexOf(order[axis])] / lengths[axis];
    const periods = (flips[axis] ? 1 - share : share) + shift[axis];
    // A mark on the far wall stays there.
    return lengths[axis] * (shift[axis] === 0 ? periods : periods - Math.floor(periods));
  };
  return {
    ...pattern,
    axes,
    marks: pattern.marks.map(({ kind, at }) => ({ kind, at: axes.map((axis) => moved(at, axis)) })),
  };
}
