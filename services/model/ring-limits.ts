import type { Crystal, Reflection } from './crystal.ts';

/**
 * How far a list of rings can be relied on: up to the wave number `q`, none that it lacks is stronger than `intensity`.
 * Earlier releases kept the 16 strongest of the first 65, so this is read off the list and holds for theirs too.
 */
export function ringLimitsOf(peaks: readonly Reflection[]): Pick<Reflection, 'q' | 'intensity'> {
  return {
    q: Math.max(...peaks.map(({ q }) => q)),
    intensity: Math.min(...peaks.map(({ intensity }) => intensity)),
  };
}

export function withRingLimits(crystal: Crystal): Crystal {
  return crystal.peaks.length > 0 ? { ...crystal, peakLimits: ringLimitsOf(crystal.peaks) } : crystal;
}

export function describeRingLimits(peaks: readonly Reflection[]): string {
  const { q, intensity } = ringLimitsOf(peaks);
  return `Rings weaker than ${intensity.toExponential(1)} of the strongest, or beyond q ${q.toPrecision(4)}, are left out, so a gap need not be an extinction.`;
}
