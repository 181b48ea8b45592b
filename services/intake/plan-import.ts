import { meanOf, rangeOf } from '../field/statistics.ts';
import { reduce } from '../functional/reduced.ts';
import { roundest } from '../input/numbers.ts';
import { planCampaign } from '../input/plan-campaign.ts';
import { validate } from '../input/validate.ts';
import { InputError } from '../model/errors.ts';
import { givenFieldSchema } from '../model/field.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { type Field, fieldIn, fixedIn, MAX_GRID_DIM, massOf, type Problem } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import { campaignKeysOf, checkedOptions, settingOf } from './import-options.ts';
import { mapsPhases } from './judging/levels.ts';
import type { Variable } from './judging/reading.ts';
import { about, type Subject } from './judging/subject.ts';
import { doubtsOf, judge, refuseDoubts } from './judging/verdict.ts';
import { widestReach } from './plan-own-starts.ts';
import { quantumOf } from './precision.ts';
import { givenOf } from './reading/given.ts';
import { trimmed } from './reading/trim.ts';

/** In half gaps between the phases. Single precision blurs the mean by less than the first; printed digits may by up to the second. */
const MASS_SLACK = { least: 2e-6, most: 1e-3 };
/** A side typed to six digits is off by less than this share. */
const LENGTHS_SLACK = 5e-6;

export interface ImportPlan {
  /** A campaign of no random starts. Its one run ends wherever it lands. */
  plan: CampaignPlan;
  /** In the problem's variable and box. */
  field: Field;
  /** How the file's values were mapped to it. `phases` are those that became −1 and 1, if it was done that way. */
  mapping: Pick<Variable, 'scale' | 'offset' | 'phases'>;
  /** How far the problem's mass, if it is the field's mean, and its sides, as a share of them, may be from those meant. */
  slack: { mass?: number; lengths: number };
  warnings: string[];
}

function refuseWildValues(problem: Problem, values: Float64Array): void {
  const { centre, half } = reduce(problem);
  const { min, max } = rangeOf(values);
  if (Math.max(max - centre, centre - min) > widestReach(problem))
    throw new InputError(
      `The field runs from ${min} to ${max}. Rescale it with --scale and --offset, so that its two phases are near ${about(centre - half)} and ${about(centre + half)}.`,
    );
}

function mapped(values: Float64Array, { scale, offset, phases }: ImportPlan['mapping']): Float64Array {
  if (scale === 1 && offset === 0) return values;
  const out = new Float64Array(values.length);
  if (phases) {
    // In this form, the phases become −1 and 1 to the last digit.
    const [middle, half] = [(phases[0] + phases[1]) / 2, (phases[1] - phases[0]) / 2];
    for (let at = 0; at < out.length; at++) out[at] = (values[at] - middle) / half;
  } else for (let at = 0; at < out.length; at++) out[at] = scale * values[at] + offset;
  return out;
}

/** A mass that is not the field's mean shifts the field, unless it seems to be in the file's own variable. */
function judgeMass(mass: number, mean: number, { problem, variable }: Subject): { doubt?: string; warning?: string } {
  const { scale, offset } = variable;
  const shift = Math.abs(mass - mean);
  if (shift <= 0.02 * reduce(problem).half) return {};
  const how =
    scale === 1 && offset === 0 ? '' : variable.phases ? ' once its phases are mapped' : ' once it is rescaled';
  const means = `Its mean is ${about(mean, 6)}${how}, and the mass given is ${mass}`;
  return how && Math.abs(mass - (mean - offset) / scale) < shift / 2
    ? { doubt: `${means}. Give --mass ${about(scale * mass + offset, 12)}, or leave it out.` }
    : { warning: `${means}, so the field is shifted to that.` };
}

/** Judges the field's readings against its problem. A doubt is a refusal, or with `asIs` a warning. */
export function planImport(given: Field, options: ImportOptions): ImportPlan {
  const { lengths, walls, ...stored } = validate(givenFieldSchema, given, 'The field');
  const dim = stored.shape.length;
  if (dim > MAX_GRID_DIM)
    throw new InputError(`The field has ${dim} axes, and may have ${MAX_GRID_DIM}. Import a section of it.`);
  const { asIs, lengthsSlack = 0, endpoint, ghostLayers, axes } = checkedOptions(options);
  const setting = settingOf(options, dim);
  const { warnings: overruled, ...known } = givenOf(
    {
      ...stored,
      rulers: stored.shape.map(() => undefined),
      stated: walls ? { walls: { value: walls, quote: `walls ${walls}` } } : {},
    },
    {
      boundary: options.boundary as string[],
      lengths: lengths.length > 0 ? lengths : undefined,
      endpoint,
      ghostLayers,
      axes,
    },
  );
  const verdict = judge({ ...known, ...setting, isPlain: true, asIs });
  const subject = verdict.subject as Subject;
  const doubts = doubtsOf(verdict);
  if (!asIs) refuseDoubts(doubts);

  const { scale, offset, phases } = subject.variable;
  const mapping = { scale, offset, phases: mapsPhases(subject.problem) ? phases : undefined };
  const { shape, values: kept } = trimmed(known, verdict.ends);
  const values = mapped(kept, mapping);
  const mean = meanOf(values);
  const { doubt, warning } = setting.hasMass ? judgeMass(massOf(setting.problem), mean, subject) : {};
  if (doubt && !asIs) refuseDoubts([doubt]);
  refuseWildValues(subject.problem, values);

  const { half } = reduce(subject.problem);
  const blur = (quantumOf(kept) * Math.abs(scale)) / (2 * half);
  const massSlack = half * Math.max(MASS_SLACK.least, blur <= MASS_SLACK.most ? blur : 0);
  const { box } = subject;
  const plan = planCampaign({
    ...{ name: options.name || 'import', dim, lengths: box.lengths, mass: roundest(mean, massSlack) },
    ...campaignKeysOf(options),
    boundary: verdict.ends.map(({ isWalled }) => (isWalled ? 'no-flux' : 'periodic')),
    ...{ seed: 0, method: 'grid', refine: { maxDescents: 0, grid: options.grid } },
  });
  const said = [...overruled, ...Object.values(verdict.taken), ...doubts, doubt, ...verdict.warnings, warning];
  return {
    plan: { ...plan, scope: { ...plan.scope, runsEach: 0 } },
    // The file is judged in a fixed box, whatever its cell may do afterwards.
    field: fieldIn(fixedIn(plan.problem, box.lengths), shape, values),
    mapping,
    slack: {
      mass: setting.hasMass ? undefined : 2 * massSlack,
      lengths: Math.max(LENGTHS_SLACK, Math.min(lengthsSlack, 1e-3)),
    },
    warnings: said.filter((each) => each !== undefined),
  };
}
