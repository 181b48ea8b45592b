// Most patterns in a large box have defects, and so no symmetry. Their strongest few waves are enough to show it.

import { coordinatesOf } from '../../field/indexing.ts';
import { powerOf, seriesOf, sidesOf } from '../../field/series.ts';
import type { ReducedField } from '../../model/problem.ts';
import { latticeBasis } from '../shape/lattice.ts';
import { identity, spanOf, wavesOfBox } from './metric.ts';
import type { Tolerance } from './operations.ts';
import { overlays } from './overlay.ts';
import type { Peaks, Wave } from './peaks.ts';

/** A symmetry moves a field by at most 2 of the tolerated distances. The rest allows for a shift fitted to fewer waves. */
const RADIUS = 3;
/** In the same measure. A wave this strong cannot be laid, within that radius, on one too weak to be listed. */
const STRONG = RADIUS + 1;
const MOST_WAVES = 64;

/** True only if the field neither repeats within its box nor has a symmetry. False says nothing. */
export function isPlainlyIrregular(field: ReducedField, tolerance: Tolerance): boolean {
  const series = seriesOf(field);
  const { reach, re, im } = series;
  const [half, sides] = [(re.length - 1) / 2, sidesOf(reach)];
  const allowed = tolerance.field ** 2 * (powerOf(series) - re[half] ** 2);
  const waves: Wave[] = [];
  for (let at = 0; at < half; at++) {
    const power = 2 * (re[at] * re[at] + im[at] * im[at]);
    if (!(power > allowed)) continue;
    const indices = coordinatesOf(at, sides).map((index, axis) => index - reach[axis]);
    waves.push({ indices, re: re[at], im: im[at], power });
  }
  waves.sort((a, b) => b.power - a.power);
  const strong = waves.slice(0, MOST_WAVES).filter(({ power }) => power > STRONG ** 2 * allowed);
  const basis = latticeBasis(strong.map(({ indices }) => indices));
  if (basis.length < reach.length || spanOf(basis) !== 1) return false;
  // With no variance declared, only the strong waves count towards a distance, which is then a lower bound.
  const listed: Peaks = {
    metric: wavesOfBox(field.lengths),
    basis: identity(reach.length),
    waves,
    mean: 0,
    variance: 0,
    leftover: 0,
  };
  return [...overlays({ ...listed, waves: strong }, listed, tolerance.cell, RADIUS * Math.sqrt(allowed))].length === 1;
}
