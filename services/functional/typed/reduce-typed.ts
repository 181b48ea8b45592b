import type { Problem } from '../../model/problem.ts';
import type { Reduced } from '../reduced-form.ts';
import { reduceStandard, softnessOf } from '../standard-form.ts';
import { volumeOf } from '../volume.ts';
import { quartic } from '../well.ts';
import { type Analysis, analysisOf } from './analyse.ts';
import { namesNoAxis } from './subject.ts';
import type { Levels } from './surface.ts';

/** A symbol for one field, with the same width and wave. */
function likenessOf({ found, halves, unit, width, wave, isFourthOrder }: Analysis): Reduced['symbol'] {
  const { excess, depth, metric, repelsLong } = found.patterns;
  if (!wave) return (kSquared) => width ** 2 * kSquared;
  if (halves.length === 1)
    return (kSquared) =>
      kSquared && (Math.max(0, excess(Math.sqrt(kSquared)) + depth) * (halves[0] / metric[0]) ** 2) / unit;
  if (isFourthOrder) return (kSquared) => kSquared && 2 * (1 - kSquared / wave ** 2) ** 2;
  const least = repelsLong ? 0 : 2 * wave ** 2;
  return (kSquared) => kSquared && (width / 1.5) ** 2 * Math.max(0, kSquared + wave ** 4 / kSquared - least);
}

/** With `isGeneral`, even an energy that has the standard form gets the general one. */
export function reduceTyped(problem: Problem, isGeneral: boolean = false): Reduced {
  const analysis = analysisOf(problem);
  const { subject, standard, centres, halves, lead, unit, width, wave, isFourthOrder, hasOnePhase } = analysis;
  const waves = analysis.found.patterns.dips.map(({ k }) => k);
  const scales = {
    width,
    ...(wave !== undefined && { wave }),
    ...(waves.length > 1 && { shortestWave: waves.at(-1) }),
  };
  if (standard && !isGeneral) return { ...reduceStandard(problem, standard, scales), isFourthOrder };
  const reduced = (levels: Levels): number[] => levels.map((level, at) => (level - centres[at]) / halves[at]);
  const origin = reduced(subject.region.origin);
  const fields = problem.fields.map(({ mass }, at) => ({
    ...{ centre: centres[at], half: halves[at] },
    ...(mass !== undefined && { mass: origin[at] }),
  }));
  const [mins, maxes] = (['min', 'max'] as const).map((end) => reduced(analysis.fence?.map((each) => each[end]) ?? []));
  return {
    ...{ ...fields[lead], fields, lead, unit, ...scales, well: quartic() },
    mass: fields[lead].mass ?? (analysis.found.areCrests ? origin[lead] : 0),
    ...{ symbol: likenessOf(analysis), symbolTerms: [], isFourthOrder },
    ...{ hasNegation: false, hasSections: namesNoAxis(problem) },
    softness: softnessOf(problem, scales),
    base: { energy: volumeOf(problem) * analysis.lowest, quadratic: 0, potential: 0 },
    general: {
      ...{ phases: analysis.phases.map(reduced), hasOnePhase, isHomogeneous: subject.isHomogeneous },
      uniform: subject.uniform.map(reduced),
      ...{ waves, variedAxes: subject.variedAxes },
      fence: analysis.fence && mins.map((min, at) => ({ min, max: maxes[at] })),
    },
  };
}
