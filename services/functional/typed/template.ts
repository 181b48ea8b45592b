// How finely an energy varies from place to place, and how well the fields can follow that.

import { drawnIn } from './region.ts';
import type { Subject } from './subject.ts';
import { moved } from './surface.ts';
import { along } from './wave-costs.ts';

const POSITIONS = 61;

export interface Template {
  /** The root mean square of its wave numbers, or 0 if the uniform energy is the same everywhere. */
  wave: number;
  /** The share of the way to each place's own minimum that the gradient terms let a field go. */
  response: number;
}

export function templateOf(subject: Subject): Template {
  if (subject.isHomogeneous) return { wave: 0, response: 1 };
  const { energy, surface, region, variedAxes, waves } = subject;
  const { origin, reach } = region;
  const away = drawnIn(
    surface,
    origin,
    origin.map((level, at) => level + reach[at] / (2 + at)),
  );
  const pullAt = (position: number[]): number => {
    const local = energy.surface([position], origin);
    return local.value(away) - local.value(origin);
  };
  const meanOf = (values: number[]): number => values.reduce((sum, each) => sum + each) / values.length;
  const [positions, step] = [subject.positions(POSITIONS), 1e-6 / subject.longestWave()];
  const pulls = positions.map(pullAt);
  const mean = meanOf(pulls);
  const variance = meanOf(pulls.map((pull) => (pull - mean) ** 2));
  const slopes = variedAxes.map((axis) =>
    meanOf(positions.map((position, at) => ((pullAt(moved(position, axis, step)) - pulls[at]) / step) ** 2)),
  );
  const wave = Math.sqrt(Math.max(...slopes) / variance);
  if (!(variance > 1e-16 * mean ** 2 && wave > 0 && Number.isFinite(wave))) return { wave: 0, response: 1 };
  const direction = waves.directions[variedAxes[slopes.indexOf(Math.max(...slopes))]];
  const [{ curvature }, { re }] = [surface.derivatives(origin), waves.about(origin)(along(direction, wave))];
  const shares = curvature.map((row, at) => (row[at] > 0 && re[at][at] > 0 ? row[at] / (row[at] + re[at][at]) : 1));
  // Ten times as far as a linear response, so that only a template which the fields can hardly follow counts.
  return { wave, response: Math.min(1, 10 * Math.max(...shares)) };
}
