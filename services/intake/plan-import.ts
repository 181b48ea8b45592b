import { z } from 'zod';
import { coordinatesOf } from '../field/indexing.ts';
import { seriesOf, sidesOf } from '../field/series.ts';
import { meanOf, rangeOf } from '../field/statistics.ts';
import { reduce, toReduced } from '../functional/reduced.ts';
import { atMass, functionalOf, PARAMETERS } from '../functional/registry.ts';
import { roundest } from '../input/numbers.ts';
import { planCampaign } from '../input/plan-campaign.ts';
import { listOfNumbers } from '../input/shorthands.ts';
import { validate } from '../input/validate.ts';
import { InputError } from '../model/errors.ts';
import { givenFieldSchema } from '../model/field.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { type Field, fieldIn, MAX_GRID_DIM, massOf, type Problem, valuesOf } from '../model/problem.ts';
import { isSweep } from '../model/sweep.ts';
import type { ImportOptions } from '../wire/service.ts';
import { sizeUp } from './doubts/size-up.ts';
import { about } from './doubts/subject.ts';
import { quantumOf } from './precision.ts';

/** In half gaps between the phases. Single precision blurs the mean by less than the first; printed digits may by up to the second. */
const MASS_SLACK = { least: 2e-6, most: 1e-3 };
/** A side typed to six digits is off by less than this share. */
const LENGTHS_SLACK = 5e-6;
const LARGEST_VALUE = 10;

const twoPhases = 'must be two different numbers, as in A,B.';
const optionsSchema = z.object({
  phases: z
    .array(z.number(), twoPhases)
    .length(2, twoPhases)
    .refine(([a, b]) => a !== b, twoPhases)
    .optional(),
  asIs: z.boolean().optional(),
  lengthsSlack: z.number().min(0).optional(),
});

export interface ImportPlan {
  /** A campaign of no random starts. Its one run ends wherever it lands. */
  plan: CampaignPlan;
  /** In the problem's variable and box. */
  field: Field;
  /** The file's values that were mapped to −1 and 1, if any were. */
  mappedPhases?: number[];
  /** How far the problem's mass, if it is the field's mean, and its sides, as a share of them, may be from those meant. */
  slack: { mass?: number; lengths: number };
  warnings: string[];
}

/** The keys of an import that are also those of a campaign file. */
export function problemKeysOf(options: ImportOptions): ImportOptions {
  const keys = ['functional', 'boundary', 'cell', 'mass', ...Object.keys(PARAMETERS)];
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => keys.includes(key) && value !== undefined),
  );
}

function refuseWildValues(problem: Problem, values: Float64Array): void {
  const { centre, half } = reduce(problem);
  const { min, max } = rangeOf(values);
  const { above, below } = functionalOf(problem).mass(valuesOf(problem));
  const reach = LARGEST_VALUE * (Number.isFinite(below - above) ? (below - above) / 2 : Math.max(1, half));
  if (Math.max(max - centre, centre - min) > reach)
    throw new InputError(
      `The field runs from ${min} to ${max}. Rescale it so that its two phases are near ${about(centre - half)} and ${about(centre + half)}.`,
    );
}

/** For a crystal that comes with no box: that of cubic cells in which its strongest wave is the leading one. */
function likelyBox(problem: Problem, { shape, values }: Field): number[] {
  const { reach, re, im } = seriesOf({ shape, lengths: shape, values });
  const powers = re.subarray(0, re.length >> 1).map((real, at) => real ** 2 + im[at] ** 2);
  const periods = coordinatesOf(powers.indexOf(rangeOf(powers).max), sidesOf(reach)).map(
    (index, axis) => (index - reach[axis]) / shape[axis],
  );
  const spacing = (2 * Math.PI * (Math.hypot(...periods) || 1)) / Number(reduce(problem).wave);
  return shape.map((side) => spacing * side);
}

/** Sizes the field up against its problem. A doubt is a refusal, or with `asIs` a warning. */
export function planImport(given: Field, options: ImportOptions): ImportPlan {
  const { shape, lengths, walls, values: stored } = validate(givenFieldSchema, given, 'The field');
  if (shape.length > MAX_GRID_DIM)
    throw new InputError(`The field has ${shape.length} axes, and may have ${MAX_GRID_DIM}. Import a section of it.`);
  const keys = problemKeysOf(options);
  const input = {
    ...{ name: options.name || 'import', dim: shape.length, lengths: lengths.length > 0 ? lengths : undefined },
    boundary: walls?.map((isWall) => (isWall ? 'no-flux' : 'periodic')),
    ...keys,
    ...{ seed: 0, method: 'grid', refine: { maxDescents: 0, grid: options.grid } },
  };
  const isMapping = keys.epsilon !== undefined && keys.phases !== undefined;
  const {
    phases,
    asIs,
    lengthsSlack = 0,
  } = validate(optionsSchema, { ...options, phases: isMapping ? listOfNumbers(keys.phases) : undefined }, 'The import');
  if (isMapping) input.phases = undefined;
  const wanted = planCampaign(input);
  // The file is judged in a fixed box, whatever its cell may do afterwards.
  if (wanted.problem.domain.cell)
    Object.assign(input, { cell: undefined, lengths: input.lengths ?? likelyBox(wanted.problem, given) });
  const stated = wanted.problem.domain.cell ? planCampaign(input) : wanted;
  if (isSweep(stated.scope)) throw new InputError('An import has one problem. Give one value for each parameter.');

  const [offset, scale] = phases ? [(phases[0] + phases[1]) / 2, (phases[1] - phases[0]) / 2] : [0, 1];
  const values = phases ? stored.map((value) => (value - offset) / scale) : stored;
  const mean = meanOf(values);
  // Some functionals take their scales from the mass, but a mean that they forbid must not hide its cause.
  const judged = atMass(stated.problem, mean);
  const { centre, half } = reduce(judged);
  const { doubts, warnings } = sizeUp(judged, toReduced(judged, { ...given, values }), {
    isBoxAssumed: lengths.length === 0 && !wanted.problem.domain.cell,
    inFile: (value: number): number => offset + scale * (centre + half * value),
  });
  const shift = options.mass === undefined ? 0 : Math.abs(massOf(stated.problem) - mean);
  if (shift > 0.02 * half) {
    const isUnmapped = phases && Math.abs(massOf(stated.problem) - meanOf(stored)) < shift / 2;
    const means = `Its mean is ${about(mean, 6)}${phases ? ' once its phases are mapped' : ''}, and the mass given is ${massOf(stated.problem)}`;
    if (isUnmapped)
      doubts.push(`${means}. Give --mass ${about((massOf(stated.problem) - offset) / scale, 12)}, or leave it out.`);
    else warnings.push(`${means}, so the field is shifted to that.`);
  }
  if (doubts.length > 0 && !asIs) throw new InputError(`${doubts.join('\n')}\nTo import it as it stands, add --as-is.`);
  refuseWildValues(judged, values);

  const blur = quantumOf(stored) / Math.abs(2 * scale * half);
  const massSlack = half * Math.max(MASS_SLACK.least, blur <= MASS_SLACK.most ? blur : 0);
  const plan =
    options.mass === undefined ? planCampaign({ ...input, cell: keys.cell, mass: roundest(mean, massSlack) }) : wanted;
  return {
    plan: { ...plan, scope: { ...plan.scope, runsEach: 0 } },
    field: fieldIn(stated.problem, shape, values),
    mappedPhases: phases,
    slack: {
      mass: options.mass === undefined ? 2 * massSlack : undefined,
      lengths: Math.max(LENGTHS_SLACK, Math.min(lengthsSlack, 1e-3)),
    },
    warnings: [...doubts, ...warnings],
  };
}
