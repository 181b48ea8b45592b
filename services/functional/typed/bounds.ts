// How low an energy can go near its phases, and where it begins to fall for ever.

import { descend, minimaFrom } from './minima.ts';
import type { Phases } from './phases.ts';
import { startsIn } from './region.ts';
import type { Subject } from './subject.ts';
import { between, type Levels, lessened, moved, type Surface } from './surface.ts';
import type { Template } from './template.ts';

const POSITIONS = 61;
const STARTS_AT_A_PLACE = 4;
/** In halves of a field's range. */
const MARCH = Array.from({ length: 64 }, (_, at) => 0.05 * 1.17 ** at);
const WIDEST_FENCE = 3;

function tiltOf({ conserved }: Subject, { tilt }: Phases): Levels {
  return tilt.map((each, at) => (conserved.includes(at) ? each : 0));
}

/**
 * No state near the phases has a lower mean density: a wave gains at most what the cheapest one does, and a plane over
 * the conserved fields has the same mean in every state. `pulled` are the minima at single places.
 */
export function lowestOf(
  subject: Subject,
  phases: Phases,
  { response }: Template,
): { density: number; pulled: Levels[] } {
  const { energy, region, isHomogeneous } = subject;
  const known = [region.origin, ...phases.phases];
  const lows = subject.positions(POSITIONS).map((position) => {
    const local = energy.surface([position], region.origin);
    const surface = lessened(local, region.origin, tiltOf(subject, phases), phases.patterns.bend);
    const others = isHomogeneous && phases.patterns.depth === 0 ? [] : startsIn(surface, { ...region, known: [] });
    const starts = [known, others].flatMap((each) => each.slice(0, isHomogeneous ? undefined : STARTS_AT_A_PLACE));
    const [levels] = minimaFrom(surface, region, starts);
    return { levels, value: Math.min(...(levels ? [levels] : starts).map((each) => surface.value(each))) };
  });
  const values = lows.map(({ value }) => value).filter(Number.isFinite);
  const mean = values.reduce((sum, each) => sum + each) / values.length;
  // The mean of a few places may be a little high.
  const density = mean - 0.1 * (mean - Math.min(...values));
  if (isHomogeneous) return { density, pulled: [] };
  const uniform = Math.min(...known.map((levels) => phases.tilted.value(levels)));
  return {
    density: uniform + response * (density - uniform),
    pulled: lows.flatMap(({ levels }) => (levels ? [between(region.origin, levels, response)] : [])),
  };
}

/** How far along a ray its last ridge is, if the surface falls for ever beyond. */
function ridgeAlong(surface: Surface, from: Levels, to: Levels, floor: number): number | undefined {
  const valueAt = (by: number): number => surface.value(between(from, to, by));
  const [last, before] = [1, 2].map((back) => valueAt(MARCH[MARCH.length - back]));
  if (!(last < floor && last < before)) return undefined;
  const values = MARCH.map(valueAt);
  return MARCH[values.findLastIndex((value, at) => at === 0 || value >= values[at - 1])];
}

/** In the user's units. Nothing if the energy has a lower bound, as far as rays from the phases show. */
export function fenceOf(
  subject: Subject,
  phases: Phases,
  points: readonly Levels[],
  { centres, halves }: { centres: Levels; halves: Levels },
): { min: number; max: number }[] | undefined {
  const { region } = subject;
  const surface = lessened(subject.surface, region.origin, tiltOf(subject, phases));
  const floor = Math.min(...points.map((each) => surface.value(each)));
  let falls = false;
  const fence = halves.map((half, at) => {
    const [min, max] = [-1, 1].map((side) => {
      const ridges = points.flatMap((phase) => {
        const ridge = ridgeAlong(surface, phase, moved(phase, at, side * half), floor);
        return ridge === undefined ? [] : [(side * (phase[at] - centres[at])) / half + ridge];
      });
      falls ||= ridges.length > 0;
      return centres[at] + side * half * Math.max(1.05, Math.min(WIDEST_FENCE, ...ridges));
    });
    return { min, max };
  });
  // Some fall only where several fields move together.
  const escapes = (start: Levels): boolean =>
    ridgeAlong(surface, region.origin, start, floor) !== undefined || descend(surface, region, start).end === 'escaped';
  return falls || (halves.length > 1 && startsIn(surface, region).slice(-12).some(escapes)) ? fence : undefined;
}
