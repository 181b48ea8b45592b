import { hasMass } from '../../../functional/mixtures.ts';
import { reduce } from '../../../functional/reduced.ts';
import { wellCurvature } from '../../../functional/well.ts';
import { findRoot } from '../../../model/find-root.ts';
import type { Problem } from '../../../model/problem.ts';
import { patternMixtures } from '../painting.ts';

/** What a problem's patterns are like, whichever crystal they form. */
export interface Segregation {
  wavelength: number;
  /** The sign of the lesser phase, which forms the spheres, tubes and struts. */
  lesser: number;
  /** The phases lie near plus and minus this, since a pattern's own cost weakens them. */
  strength: number;
  /** The mean, as a share of that at which the uniform state turns stable. Crystals follow it in much the same order in any energy. Free fields have none. */
  lopsidedness?: number;
}

/** A quartic well's phases lie this many times as far out as its spinodal. Beyond them, nothing is below the uniform state. */
const BINODAL = Math.sqrt(3);
/** No reduced well is concave this far out. */
const FAR = 2;

/** Nothing if the problem has no length of its own, or no patterns. */
export function segregationOf(problem: Problem): Segregation | undefined {
  const { wave, symbol, well, mass, general } = reduce(problem);
  if (!wave) return undefined;
  if (general) {
    const lopsidedness = BINODAL * Math.abs(2 * Number(patternMixtures(problem)[0].shares.at(-1)) - 1);
    return { wavelength: (2 * Math.PI) / wave, lesser: 1, strength: 1, ...(hasMass(problem) && { lopsidedness }) };
  }
  const lesser = mass > 0 ? -1 : 1;
  const stiffnessAt = (mean: number): number => symbol(wave ** 2) + wellCurvature(well, -lesser * mean);
  if (stiffnessAt(0) >= 0) return undefined;
  const spinodal = findRoot(stiffnessAt, 0, FAR);
  const lopsidedness = Math.abs(mass) / spinodal;
  if (lopsidedness >= BINODAL) return undefined;
  return { wavelength: (2 * Math.PI) / wave, lesser, strength: BINODAL * spinodal, lopsidedness };
}
