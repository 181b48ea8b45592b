// A centre and a half-range for each field, and a unit of energy.

import type { Hump, Phases } from './phases.ts';
import { type Subject, tidy } from './subject.ts';
import { type Levels, moved } from './surface.ts';
import { along } from './wave-costs.ts';

/** Scales this near each other are made equal, since a symmetry may exchange their fields. */
const ALIKE = 0.03;

export interface Frame {
  centres: number[];
  halves: number[];
}

export function extentOf(phases: readonly Levels[]): Frame {
  const ends = phases[0].map((_, at) => [Math.min, Math.max].map((end) => end(...phases.map((phase) => phase[at]))));
  return { centres: ends.map(([low, high]) => (low + high) / 2), halves: ends.map(([low, high]) => (high - low) / 2) };
}

/** At most `wanted`, and at most half of the way to the edge of the domain. */
function roomFor({ surface }: Subject, levels: Levels, field: number, wanted: number): number {
  let half = wanted;
  while (
    half > 1e-12 * wanted &&
    [-2, 2].some((by) => !Number.isFinite(surface.value(moved(levels, field, by * half))))
  )
    half *= 0.8;
  return half;
}

/** The field that differs most plainly between the phases: a conserved one, or else one that does not only follow. */
export function leadOf({ conserved, region }: Subject, { halves }: Frame): number {
  const shares = halves.map((half, at) => half / (region.reach[at] || half || 1));
  const differing = [...halves.keys()].filter((at) => shares[at] >= 0.2 * Math.max(...shares));
  const isActive = (at: number): boolean => !region.isPassive[at];
  const preferred = [differing.filter((at) => conserved.includes(at)), differing];
  return preferred.flatMap((fields) => [...fields.filter(isActive), ...fields])[0];
}

/** With one phase any scale will do that keeps a search near it. `pulled` are its minima at single places, and a wave that the position forces costs at most a unit. */
export function madeUpHumps(
  subject: Subject,
  { tilted, patterns }: Phases,
  levels: Levels,
  pulled: Levels[],
  forcedWave: number,
): Hump[] {
  const { region, energy } = subject;
  const pulls = extentOf([levels, ...pulled]).halves;
  const fields = [...levels.keys()].filter((at) => !region.isPassive[at] || patterns.bend[at] > 0);
  return fields.map((at) => {
    const wanted = (energy.isQuadratic[at] && pulls[at]) || Math.max(pulls[at], patterns.metric[at] / 2);
    const half = roomFor(subject, levels, at, wanted);
    const ends: Hump['ends'] = [moved(levels, at, -half), moved(levels, at, half)];
    const rise = Math.abs((tilted.value(ends[0]) + tilted.value(ends[1])) / 2 - tilted.value(levels));
    const ofWave = (k: number): number => Math.abs(patterns.excess(k)) * (half / patterns.metric[at]) ** 2;
    // Where no well holds a wave's growth, as under a soft repulsion, the wave's gain is the only scale.
    const isHeld = [-100, 100].every((by) => tilted.value(moved(levels, at, by * half)) >= tilted.value(levels));
    const gain = isHeld ? 0 : (patterns.bend[at] * half ** 2) / 2;
    return {
      ends,
      height: (Math.max(rise, gain, forcedWave && ofWave(forcedWave)) || ofWave(subject.longestWave())) / 4,
    };
  });
}

/** A field that is alike in all phases still moves in their interfaces, by about as much as costs a unit. */
export function widened(subject: Subject, { centres, halves }: Frame, phase: Levels, unit: number, k: number): Frame {
  const { surface, waves, region } = subject;
  const [{ curvature }, { re }] = [surface.derivatives(phase), waves.about(phase)(along(waves.directions[0], k))];
  const wider = halves.map((half, at) => {
    const natural = Math.sqrt(unit / (2 * Math.abs(curvature[at][at] + re[at][at])));
    const most = region.isPassive[at] ? Number.POSITIVE_INFINITY : region.reach[at];
    const wanted = Math.min(natural, most || natural);
    return half > wanted / 2 ? half : Math.max(half, roomFor(subject, phase, at, Number.isFinite(wanted) ? wanted : 1));
  });
  return { centres, halves: wider };
}

/** To a few digits, so that rounding in the search for phases breaks no symmetry. */
export function snapped(frame: Frame): Frame {
  const halves = frame.halves.map((own) =>
    tidy(frame.halves.find((each) => Math.abs(each / own - 1) < ALIKE) ?? own, 5),
  );
  const centres = frame.centres.map((own, at) => {
    const size = [0, ...frame.centres]
      .map(Math.abs)
      .find((each) => Math.abs(each - Math.abs(own)) < ALIKE * halves[at]);
    const step = 10 ** Math.floor(Math.log10(1e-4 * halves[at]));
    return size ? Math.sign(own) * tidy(step * Math.round(size / step), 15) : 0;
  });
  return { centres, halves };
}
