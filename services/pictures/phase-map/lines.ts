// The dashboard imports this folder too, so none of it may need Node.
import type { Crossing, PhaseDiagram } from '../../model/findings.ts';

/** A stretch of a line on which one phase is the lowest. */
export interface Interval {
  name: string;
  from: number;
  to: number;
}

/** How a boundary was placed: by solving for equal energies, by interpolating them, or midway between two points. */
export type Placement = 'solved' | 'interpolated' | 'bracketed';

export function placementOf({ energyDensity, isInterpolated }: Crossing): Placement {
  if (energyDensity !== undefined) return 'solved';
  return isInterpolated ? 'interpolated' : 'bracketed';
}

/** From the line's first stable state to its last. A phase may lie wholly between two points of the sweep. */
export function intervalsOf({ lowest, crossings }: PhaseDiagram): Interval[] {
  if (lowest.length === 0) return [];
  const end = lowest[lowest.length - 1].at;
  let from = lowest[0].at;
  return [crossings[0]?.from ?? lowest[0].name, ...crossings.map(({ to }) => to)].map((name, index) => {
    const interval = { name, from, to: Math.max(from, Math.min(end, crossings[index]?.at ?? end)) };
    from = interval.to;
    return interval;
  });
}

/** The length that two stretches share. If they are apart, it is minus the gap. */
export function overlap(one: Omit<Interval, 'name'>, other: Omit<Interval, 'name'>): number {
  return Math.min(one.to, other.to) - Math.max(one.from, other.from);
}
