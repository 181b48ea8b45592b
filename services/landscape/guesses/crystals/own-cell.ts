// A known crystal by itself, in a cell that relaxes.

import { energyOn } from '../../../energy/choose.ts';
import type { Guess } from '../../../model/guess.ts';
import { fixedIn, type Problem, type ReducedField } from '../../../model/problem.ts';
import { crystallize } from '../../crystal/crystallize.ts';
import { identity } from '../../crystal/metric.ts';
import { gridOfBox, WORKING_SAMPLES } from '../../crystal/relax-cell.ts';
import { coarseLimits } from '../../descent/from-rough.ts';
import { type Limits, type Refinement, relax } from '../../descent/relax.ts';
import { paintersOf } from '../painting.ts';
import { FIRST_REACH } from '../sift.ts';
import { drawCrystal } from './draw.ts';
import { prototypeNamed } from './prototypes.ts';
import { segregationOf } from './segregation.ts';

const EASING_STEPS = 8;

export function withFreeCell(problem: Problem): Problem {
  return { ...problem, domain: { dim: problem.domain.dim, lengths: [], cell: 'free' } };
}

/** The field that it begins from, on the axes that it varies along, with so many samples for each width. */
export function firstCrystal(
  problem: Problem,
  guess: Guess,
  samples: number = WORKING_SAMPLES,
): ReducedField | undefined {
  const [segregation, prototype] = [segregationOf(problem), prototypeNamed(guess.shape)];
  if (!segregation || !prototype || prototype.sides.length > problem.domain.dim) return undefined;
  const lengths = prototype.sides.map((side) => side * segregation.wavelength);
  const shape = gridOfBox(problem, lengths, samples);
  const upright = { edges: identity(shape.length), corner: shape.map(() => 0) };
  const fields = (paintersOf(problem) ?? [undefined]).map((paint) => ({
    ...{ shape, lengths },
    values: drawCrystal(problem, segregation, prototype, upright, shape, paint),
  }));
  if (fields.length === 1) return fields[0];
  // Only the energy can say which phase forms the domains.
  const box = fixedIn(problem, lengths);
  const energies = fields.map((field) => energyOn(box, field, 'rough').total());
  return fields[Math.max(0, energies.indexOf(Math.min(...energies)))];
}

/** Far from rest, a field's stress says little of its cell, and can crush it. So the field goes first, in short steps. */
export function eased(problem: Problem, start: ReducedField, limits: Limits): Promise<Refinement> {
  const rough = coarseLimits(limits);
  const brief = { ...rough, maxSteps: Math.min(EASING_STEPS, rough.maxSteps), reach: FIRST_REACH };
  return relax(energyOn(fixedIn(problem, start.lengths), start, 'rough'), brief);
}

/** Where it comes to rest. It finds its own proportions, even if the problem's cell may only scale. */
export async function growCrystal(problem: Problem, guess: Guess, limits: Limits): Promise<Refinement | undefined> {
  const free = withFreeCell(problem);
  const start = firstCrystal(free, guess);
  if (!start) return undefined;
  const { field, steps } = await eased(free, start, limits);
  const crystal = await crystallize(free, field, 'near', { ...limits, maxSteps: limits.maxSteps - steps });
  return { ...crystal, steps: steps + crystal.steps };
}
