// The reduced form of a problem with real walls or a shape. Its scales are those of its bulk.

import { Graph } from '../formula/graph.ts';
import { nodesUnder } from '../formula/node.ts';
import { evaluator } from '../formula/point.ts';
import { InputError } from '../model/errors.ts';
import type { Problem } from '../model/problem.ts';
import { confinedAxes, faceOf, RIM, wallEntries } from '../model/walls.ts';
import type { General, Reduced } from './reduced-form.ts';
import { spreadPositions } from './typed/surface.ts';
import { type Wetting, wallTermsOf } from './typed/wall-terms.ts';
import { shapeSizesOf, volumeOf } from './volume.ts';
import { wellValue } from './well.ts';

const TENSION_STEPS = 2000;
const POSITIONS = 31;

/** From the bulk's standard form, by Simpson's rule for ∫ √(2κW) du. */
function wettingOf({ gradientCoefficient, well, centre, half, unit }: Reduced): Wetting {
  const hasTwoPhases = [-1, 1].every((u) => Math.abs(wellValue(well, u)) < 1e-6);
  if (gradientCoefficient === undefined || !hasTwoPhases)
    throw new InputError(
      'contactAngle needs two phases and a plain gradient term, as ginzburg-landau, double-well and a separating flory-huggins have. Give the wall an energy instead, as with --wall "y-=-0.01*u".',
    );
  let sum = 0;
  for (let step = 1; step < TENSION_STEPS; step++)
    sum += (step % 2 ? 4 : 2) * Math.sqrt(2 * Math.max(0, wellValue(well, (2 * step) / TENSION_STEPS - 1)));
  return { centre, half, tension: (unit * Math.sqrt(gradientCoefficient) * 2 * sum) / (3 * TENSION_STEPS) };
}

function areaOf(problem: Problem, face: string): number {
  return face === RIM ? shapeSizesOf(problem).area : volumeOf(problem) / problem.domain.lengths[faceOf(face).axis];
}

/** `bulk` is the general form of its energy, and `standard` gives the standard one, if there is one. */
export function reduceConfined(problem: Problem, bulk: Reduced, standard: () => Reduced): Reduced {
  const general = bulk.general as General;
  const hasAngle = wallEntries(problem).some(([, { contactAngle }]) => contactAngle !== undefined);
  const wetting = hasAngle ? wettingOf(standard()) : undefined;
  const terms = wallTermsOf(problem, new Graph(problem.domain.dim), wetting);
  const phases = general.phases.map((phase) => bulk.fields.map(({ centre, half }, at) => centre + half * phase[at]));
  const positions = spreadPositions(problem.domain.lengths, POSITIONS);
  const lowest = terms.reduce((sum, { face, energy }) => {
    const valueAt = evaluator([energy]);
    const lows = positions.map((position) => Math.min(...phases.flatMap((field) => valueAt({ field, position }))));
    const mean = lows.reduce((total, each) => total + each) / POSITIONS;
    if (Number.isFinite(mean)) return sum + areaOf(problem, face) * mean;
    throw new InputError(
      `The energy of the wall ${face} is not finite in every phase. Each log and root needs a positive argument there, and no divisor may be 0.`,
    );
  }, 0);
  const along = nodesUnder(terms.flatMap(({ energy, held }) => [energy, ...held.values()])).flatMap((node) =>
    node.kind === 'variable' && node.role === 'position' ? [node.index] : [],
  );
  const variedAxes = [...new Set([...general.variedAxes, ...confinedAxes(problem), ...along])];
  return {
    ...{ ...bulk, hasSections: false, wetting },
    base: { ...bulk.base, energy: bulk.base.energy + lowest },
    general: { ...general, isHomogeneous: false, variedAxes },
  };
}
