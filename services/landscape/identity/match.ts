import { energyToReduced, reduce, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Problem } from '../../model/problem.ts';
import type { KnownState } from '../../model/trail.ts';

/** Wider than this and a ball could hold two different patterns. */
const MAX_RADIUS = 0.05;
const MIN_RADIUS = 1e-4;
/** Cosines follow a field that has a slope at its walls only so well, from one grid to another. */
const MIN_WALLED_RADIUS = 0.01;
/** A share of the area. Coarse grids cut the corners of junctions by up to this. */
const AREA_SLACK = 0.1;

/** Networks stop short of their state, in energy by up to this share, and in the field by up to this. */
const OF_NETWORKS = { energy: 0.004, radius: 0.15 };
export const NETWORK_SIGNATURE = 'network|';

/** How a landing may be the same as a known state. */
export interface MatchRule {
  /** The same if the aligned distance, in the reduced variable, is within this. */
  radius: number;
  /** The same at any distance: both belong to one family. */
  isFamily: boolean;
}

/** How far the energy can be from that of the exact state: by the grid, by creep, and by a soft valley. */
export function energyUncertainty(problem: Problem, summary: KnownState['summary']): number {
  const { unit, softness } = reduce(problem);
  const volume = volumeOf(problem);
  const energy = energyToReduced(problem, summary.energy);
  if (summary.energyError !== undefined) return 4 * summary.energyError + unit * OF_NETWORKS.energy * energy;
  const residual = summary.residual / unitsOf(problem).potential;
  const creep = residual * Math.sqrt(volume * energy);
  const valley = (volume * residual ** 2) / (0.1 * softness);
  return unit * ((2 * summary.gridError + 1e-11) * energy + creep + valley) + 1e-13 * Math.abs(summary.energy);
}

export function energiesAgree(problem: Problem, a: KnownState['summary'], b: KnownState['summary']): boolean {
  // A network never passes for a refined state, nor the reverse.
  if ((a.energyError === undefined) !== (b.energyError === undefined)) return false;
  return Math.abs(a.energy - b.energy) <= energyUncertainty(problem, a) + energyUncertainty(problem, b);
}

/**
 * A state with junctions may be stored without them: by a release that let rounding join its domains, or as a member
 * of its family in which they have just parted. Its signature then says nothing, and its area has to do.
 */
function shapesAgree(a: KnownState['summary'], b: KnownState['summary']): boolean {
  if (Boolean(a.topology.hasJunctions) === Boolean(b.topology.hasJunctions)) return a.signature === b.signature;
  return Math.abs(a.topology.area - b.topology.area) <= AREA_SLACK * a.topology.area;
}

/**
 * Nothing if the energies rule the state out. The radius errs on the small side: a landing that
 * misses is polished and tried again, which costs time, where a false match would cost a state.
 */
export function matchRule(
  problem: Problem,
  landing: KnownState['summary'],
  { summary, certificate }: Omit<KnownState, 'id'>,
): MatchRule | undefined {
  if (!energiesAgree(problem, landing, summary)) return undefined;
  if (landing.energyError !== undefined) {
    // With no eigenvalues to show a family, only flat layers are taken for one.
    const isFamily = landing.signature === summary.signature && landing.signature.includes('|lamellar|');
    return { radius: OF_NETWORKS.radius, isFamily };
  }
  // A faint pattern is as close to the uniform state as the grid's error, and is another state all the same.
  if ((landing.topology.morphology === 'uniform') !== (summary.topology.morphology === 'uniform')) return undefined;
  const stiffness = Math.max(certificate.noise, Math.min(...certificate.eigenvalues.map(Math.abs)));
  const slack =
    (landing.residual + summary.residual) / (stiffness * unitsOf(problem).field) +
    Math.sqrt(landing.gridError + summary.gridError);
  return {
    radius: Math.min(MAX_RADIUS, Math.max(problem.domain.walls ? MIN_WALLED_RADIUS : MIN_RADIUS, 3 * slack)),
    isFamily: certificate.softModes > 0 && shapesAgree(landing, summary),
  };
}
