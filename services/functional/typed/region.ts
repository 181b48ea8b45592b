// How far to look for phases, in any units: as far as the density changes its shape.

import type { Region } from './minima.ts';
import { between, type Levels, moved, type Surface, type UniformEnergy } from './surface.ts';

const SCAN = { from: 1e-14, to: 1e30, quickly: 8, slowly: 1.25 };
const AXIS_STARTS = [0.6, -0.6, 1.1, -1.1, 1.8, -1.8];
/** Of the energy over which another field changes its shape. */
const LEVEL = 1e-6;
const SCATTERED_EACH = 6;
/** Multiples of their roots fill a cube evenly. */
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19];

/** Distances along one field, to one side. */
interface Features {
  inflections: number[];
  /** Where the curvature has changed by its own size. */
  bent: number;
  edge: number;
}

function featuresAlong(surface: Surface, origin: Levels, field: number, side: number): Features {
  const curvatureAt = (by: number): number => surface.derivatives(moved(origin, field, by)).curvature[field][field];
  const first = curvatureAt(0);
  const found: Features = { inflections: [], bent: Number.POSITIVE_INFINITY, edge: Number.POSITIVE_INFINITY };
  const isInside = (by: number): boolean => Number.isFinite(surface.value(moved(origin, field, side * by)));
  let by = SCAN.from * (Math.abs(origin[field]) * 1e8 || 1);
  const isUnchanged = (at: number): boolean =>
    isInside(at) && Math.abs(curvatureAt(side * at) - first) <= 0.02 * Math.abs(first);
  while (by < SCAN.to && isUnchanged(SCAN.quickly * by)) by *= SCAN.quickly;
  // From an inflection the curvature changes at once, so that says nothing of how far the others are.
  const end = Math.min(SCAN.to, Math.max(1e4 * by, first ? 1e3 * Math.abs(origin[field]) : SCAN.to));
  for (let last = first; by < end && found.inflections.length < 4; by *= SCAN.slowly) {
    if (!isInside(by)) return { ...found, edge: by / SCAN.slowly };
    const curvature = curvatureAt(side * by);
    if (curvature * last < 0) found.inflections.push(by);
    if (first && Math.abs(curvature - first) > Math.abs(first)) found.bent = Math.min(found.bent, by);
    last = curvature || last;
  }
  return found;
}

/** Past the first hump, which lies between two inflections, and past the next if that is near. 0 if there is no telling. */
function reachAlong(surface: Surface, origin: Levels, field: number): number {
  const sides = [1, -1].map((side) => featuresAlong(surface, origin, field, side));
  const inflections = sides.flatMap((each) => each.inflections).sort((a, b) => a - b);
  const hump = inflections[1] ?? inflections[0];
  if (hump) return Math.max(...inflections.slice(0, 4).filter((each) => each < 4 * hump));
  const edges = sides.map(({ edge }) => edge).filter(Number.isFinite);
  const bends = sides.map(({ bent }) => bent).filter(Number.isFinite);
  return Math.max(0, ...(edges.length === 2 ? edges : [...edges, ...bends]));
}

export interface Surveyed extends Region {
  /** Fields that only follow the others, since the density is a parabola in them, or flat. */
  isPassive: boolean[];
  /** Minima that an earlier search found. */
  known?: readonly Levels[];
}

export function regionAbout(energy: UniformEnergy, positions: number[][], origin: Levels): Surveyed {
  const surface = energy.surface(positions, origin);
  const forces = positions.map((position) => energy.surface([position], origin).derivatives(origin).slope);
  const { slope, curvature } = surface.derivatives(origin);
  const riseAt = (at: number, reach: number): number => {
    const rises = [-0.1, 0.1, -1, 1].map(
      (by) => surface.value(moved(origin, at, by * reach)) - surface.value(origin) - slope[at] * by * reach,
    );
    return Math.max(0, ...rises.filter(Number.isFinite).map(Math.abs));
  };
  const found = origin.map((_, at) => (energy.isQuadratic[at] ? 0 : reachAlong(surface, origin, at)));
  const rise = Math.max(...found.map((each, at) => riseAt(at, each)));
  // Along the level floor of a valley the curvature is only rounding, and its shape means nothing.
  const own = found.map((each, at) => {
    if (!each || riseAt(at, each) > LEVEL * rise) return each;
    const wider = Array.from({ length: 60 }, (_, doublings) => each * 2 ** doublings);
    return wider.find((reach) => riseAt(at, reach) > 0.1 * rise) ?? each;
  });
  const follows = origin.map((_, at) => energy.isFlat[at] || (energy.isQuadratic[at] && curvature[at][at] > 0));
  const reach = own.map((each, at) => {
    if (each || energy.isFlat[at]) return each;
    const stiffness = Math.abs(curvature[at][at]);
    const pulls = stiffness ? forces.map((force) => Math.abs(force[at]) / stiffness) : [];
    const guesses = [Math.sqrt(rise / stiffness), Math.max(Math.abs(origin[at]), ...pulls), ...own, 1];
    return Number(guesses.find((guess) => guess > 0 && Number.isFinite(guess)));
  });
  return { origin, reach, isPassive: follows.every(Boolean) ? follows.map(() => false) : follows };
}

/** The origin, points along each field, and some between. One that is outside the domain is drawn in. */
export function startsIn(surface: Surface, { origin, reach, isPassive, known = [] }: Surveyed): Levels[] {
  const spans = reach.map((each, at) => (isPassive[at] ? 0 : each));
  const fields = [...spans.keys()].filter((at) => spans[at]);
  const scattered = Array.from({ length: fields.length > 1 ? SCATTERED_EACH * fields.length : 0 }, (_, count) =>
    origin.map((level, at) => level + 3 * spans[at] * ((((count + 1) * Math.sqrt(PRIMES[at])) % 1) - 0.5)),
  );
  const alongAxes = AXIS_STARTS.flatMap((by) => fields.map((at) => moved(origin, at, by * spans[at])));
  return [origin, ...known, ...alongAxes, ...scattered].map((start) => drawnIn(surface, origin, start));
}

/** The point, or one on the way to it that is inside the domain. */
export function drawnIn(surface: Surface, origin: Levels, point: Levels): Levels {
  for (let share = 1; share > 1e-12; share *= 0.7) {
    const nearer = between(origin, point, share);
    if (Number.isFinite(surface.value(nearer))) return nearer;
  }
  return origin;
}
