// The uniform mixtures that states are made of, and the humps between them.

import { InputError } from '../../model/errors.ts';
import { distanceIn, isAtEdge, type Region } from './minima.ts';
import { type Patterns, patternsAbout } from './patterns.ts';
import type { Subject } from './subject.ts';
import { between, type Levels, lessened, moved, type Surface } from './surface.ts';
import { type Coexistence, coexistence } from './tangent.ts';

/** A ring or a sphere of phases is cut down to this many. */
const MOST_PHASES = 16;
/** Only the highest hump and the steepest can set a scale. */
const MOST_HUMPS = 6;
/** In reaches. A point that is level only to second order is no minimum if the energy falls this far from it. */
const NEARBY = 0.01;

export interface Hump {
  ends: [Levels, Levels];
  /** Over the chord, on the straight way between the ends. */
  height: number;
}

export interface Phases extends Coexistence {
  /** Before a ring is cut down. */
  all: readonly Levels[];
  /** Steepest first. None if there is one phase. */
  humps: Hump[];
  /** About the levels at which waves gain the most. */
  patterns: Patterns;
  /** Whether waves gain in the phases too, which are then those of the cheapest wave's crests and troughs. */
  areCrests: boolean;
}

/** The first, and then each that is farthest from those before. */
function spreadOut(region: Region, phases: readonly Levels[]): Levels[] {
  const kept = phases.slice(0, phases.length > MOST_PHASES ? 1 : undefined);
  while (kept.length < Math.min(phases.length, MOST_PHASES)) {
    const gaps = phases.map((phase) => Math.min(...kept.map((other) => distanceIn(region, phase, other))));
    kept.push(phases[gaps.indexOf(Math.max(...gaps))]);
  }
  return kept;
}

export function humpsOf(surface: Surface, region: Region, phases: readonly Levels[]): Hump[] {
  const shares = [0.5, 0.375, 0.625, 0.25, 0.75, 0.125, 0.875];
  const humps = phases.flatMap((to, at) =>
    phases.slice(0, at).map((from): Hump & { rounding: number } => {
      const [first, last] = [surface.value(from), surface.value(to)];
      const heights = shares.map((share) => surface.value(between(from, to, share)) - first - share * (last - first));
      return {
        ends: [from, to],
        height: Math.max(...heights.filter(Number.isFinite)),
        rounding: 1e-13 * Math.abs(first),
      };
    }),
  );
  const steepness = ({ ends: [from, to], height }: Hump): number =>
    height / region.reach.reduce((sum, each, at) => sum + (each && ((to[at] - from[at]) / each) ** 2), 0);
  const real = humps.filter(({ height, rounding }) => height > rounding).sort((a, b) => steepness(b) - steepness(a));
  const highest = Math.max(...real.map(({ height }) => height));
  const top = real.findIndex(({ height }) => height === highest);
  return real.filter((_, at) => at < MOST_HUMPS || at === top);
}

/** Refuses an energy whose lowest phases are out of reach, and leaves out any other that is. */
function withinReach(subject: Subject, found: Coexistence): Coexistence {
  const { region, surface, energy, conserved, names } = subject;
  const { slope } = surface.derivatives(region.origin);
  const sliding = names.find((_, at) => energy.isFlat[at] && !conserved.includes(at) && Math.abs(slope[at]) > 0);
  if (sliding && subject.isHomogeneous)
    throw new InputError(
      `The energy has no lower bound: it falls as ${sliding} shifts by a constant. Give ${sliding} a mean, or add a term that holds it.`,
    );
  const holds = (phase: Levels): boolean => {
    const value = found.tilted.value(phase);
    const beside = region.reach.flatMap((each, at) =>
      [-NEARBY, NEARBY].map((by) => found.tilted.value(moved(phase, at, by * each))),
    );
    return (
      Math.min(...beside) >=
      value - 1e-6 * Math.max(...beside.filter(Number.isFinite).map((each) => each - value)) - 1e-13 * Math.abs(value)
    );
  };
  if (!found.phases.some(holds))
    throw new InputError(
      `The energy has no lower bound near ${subject.words(region.origin)}: uniform fields have no minimum there, and runs would fall for ever. Check the signs, or add a term that holds the fields, such as ${names[0]}^4.`,
    );
  const [lowest, depth] = [found.tilted.value(found.phases[0]), found.tilted.value(region.origin)];
  const pure = found.phases.find(
    (each) => isAtEdge(surface, region, each) && found.tilted.value(each) - lowest <= 1e-3 * (depth - lowest),
  );
  if (pure)
    throw new InputError(
      `The energy is lowest at ${subject.words(pure)}, where a log, a root or a divisor reaches 0, and no grid can follow it there. Check the signs, or weaken the segregation.`,
    );
  return { ...found, phases: found.phases.filter((each) => !isAtEdge(surface, region, each)) };
}

export function phasesOf(subject: Subject, given?: readonly Levels[]): Phases {
  const { surface, region, conserved, waves } = subject;
  const outside = given?.find((phase) => !Number.isFinite(surface.value(phase)));
  if (outside)
    throw new InputError(
      `scales.phases has ${subject.words(outside)}, where the energy is not finite. Move that phase.`,
    );
  const hinted = { ...region, known: [...subject.uniform, ...(given ?? [])] };
  const completed = (found: Coexistence): Omit<Phases, 'patterns' | 'areCrests'> => {
    const phases = given ? [...given] : spreadOut(region, found.phases);
    return { ...found, all: given ?? found.phases, phases, humps: humpsOf(found.tilted, region, phases) };
  };
  const atOrigin = patternsAbout(subject, region.origin);
  const plain = completed(withinReach(subject, coexistence(surface, hinted, conserved)));
  const about = (points: Levels[]): Patterns[] =>
    waves.isConstant ? [atOrigin] : points.map((levels) => patternsAbout(subject, levels));
  const inPhases = about(plain.phases.slice(0, 3));
  const elsewhere = about(plain.humps.slice(0, 3).map(({ ends }) => between(...ends, 0.5)));
  const byDepth = (a: Patterns, b: Patterns): number => b.depth - a.depth;
  const [patterns] = [atOrigin, ...inPhases, ...elsewhere].sort(byDepth);
  const { depth, bend } = inPhases.sort(byDepth)[inPhases.length - 1];
  if (depth === 0) return { ...plain, patterns, areCrests: false };
  // Long waves cost more than the pattern's, and that holds a free field's mean nearly as if it were conserved.
  const held = [...bend.keys()].filter((at) => conserved.includes(at) || bend[at] > 0);
  const bent = lessened(
    surface,
    region.origin,
    bend.map(() => 0),
    bend,
  );
  return { ...completed(coexistence(bent, hinted, held)), patterns, areCrests: true };
}
