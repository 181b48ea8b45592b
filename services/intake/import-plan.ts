// What the plan of any import is made from, whatever its energy.
import { planCampaign } from '../input/plan-campaign.ts';
import { validate } from '../input/validate.ts';
import { InputError } from '../model/errors.ts';
import { givenFieldSchema } from '../model/field.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { type Field, MAX_GRID_DIM, type NamedField } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import { checkedOptions } from './import-options.ts';
import type { Ends, Variable } from './judging/reading.ts';
import { quantumOf } from './precision.ts';
import type { givenOf } from './reading/given.ts';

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
  /** How far each of the problem's means, if it is the field's own, and its sides, as a share of them, may be from those meant. */
  slack: { masses: number[]; lengths: number };
  warnings: string[];
  /** If its ends were only guessed: what the other guess would make of it. */
  rival?: Pick<ImportPlan, 'plan' | 'slack'> & { endpoint: boolean };
}

export function mapped(values: Float64Array, { scale, offset, phases }: ImportPlan['mapping']): Float64Array {
  if (scale === 1 && offset === 0) return values;
  const out = new Float64Array(values.length);
  if (phases) {
    // In this form, the phases become −1 and 1 to the last digit.
    const [middle, half] = [(phases[0] + phases[1]) / 2, (phases[1] - phases[0]) / 2];
    for (let at = 0; at < out.length; at++) out[at] = (values[at] - middle) / half;
  } else for (let at = 0; at < out.length; at++) out[at] = scale * values[at] + offset;
  return out;
}

export function checkedField(given: NamedField): NamedField {
  const field = validate(givenFieldSchema, given, 'The field');
  const dim = field.shape.length;
  if (dim > MAX_GRID_DIM)
    throw new InputError(`The field has ${dim} axes, and may have ${MAX_GRID_DIM}. Import a section of it.`);
  return field;
}

/** A caller's field as a file that states only its walls, and the flags that go with that. */
export function plainSamples(
  { shape, values, lengths, walls }: Field,
  options: ImportOptions,
): Parameters<typeof givenOf> {
  const { endpoint, ghostLayers, axes } = checkedOptions(options);
  const stated = walls ? { walls: { value: walls, quote: `walls ${walls}` } } : {};
  const boundary = options.boundary as string[];
  return [
    { shape, values, rulers: shape.map(() => undefined), stated },
    { boundary, lengths: lengths.length > 0 ? lengths : undefined, endpoint, ghostLayers, axes },
  ];
}

/** How far the mean of these values of a file may be from the one that was meant, in the problem's variable. */
export function meanSlack(values: Float64Array, scale: number, half: number): number {
  const blur = (quantumOf(values) * Math.abs(scale)) / (2 * half);
  return half * Math.max(MASS_SLACK.least, blur <= MASS_SLACK.most ? blur : 0);
}

export function lengthsSlackOf(options: ImportOptions): number {
  return Math.max(LENGTHS_SLACK, Math.min(checkedOptions(options).lengthsSlack ?? 0, 1e-3));
}

/** A campaign of no random starts. `keys` state its energy and its means. */
export function planOfOneRun(
  options: ImportOptions,
  keys: object,
  lengths: number[],
  ends: readonly Ends[],
): CampaignPlan {
  const shape = options.confinement?.shape;
  const plan = planCampaign({
    ...{ name: options.name || 'import', dim: lengths.length, ...keys },
    lengths: shape ? (shape === 'cylinder' ? lengths[2] : undefined) : lengths,
    boundary: ends.map(({ isWalled }) => (isWalled ? 'no-flux' : 'periodic')),
    ...{ seed: 0, method: 'grid', refine: { maxDescents: 0, grid: options.grid } },
  });
  return { ...plan, scope: { ...plan.scope, runsEach: 0 } };
}
