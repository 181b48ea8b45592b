import { meanOf, rangeOf } from '../../field/statistics.ts';
import { roundest } from '../../input/numbers.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import { validate } from '../../input/validate.ts';
import { InputError } from '../../model/errors.ts';
import type { CampaignPlan } from '../../model/plan.ts';
import type { Field } from '../../model/problem.ts';
import { fieldSchema } from '../../wire/messages.ts';
import type { ImportOptions } from '../../wire/service.ts';

/** Single precision and printed digits blur the mean by less than this, and must not make a new problem. */
const MASS_SLACK = 2e-6;
const LARGEST_VALUE = 10;

/** A campaign of no random starts, and the field in its box. Its one run ends wherever it lands. */
export function planImport(given: Field, { epsilon, mass, name }: ImportOptions): { plan: CampaignPlan; field: Field } {
  const { shape, lengths, values } = validate(fieldSchema, given, 'The field');
  const { min, max } = rangeOf(values);
  if (Math.max(max, -min) > LARGEST_VALUE) {
    throw new InputError(`The field runs from ${min} to ${max}. Rescale it so that its two phases are near -1 and 1.`);
  }
  const plan = planCampaign({
    ...{ name: name || 'import', dim: shape.length, lengths: lengths.length > 0 ? lengths : undefined },
    ...{
      epsilon,
      mass: mass ?? roundest(meanOf(values), MASS_SLACK),
      seed: 0,
      method: 'grid',
      refine: { maxDescents: 0 },
    },
  });
  return {
    plan: { ...plan, scope: { ...plan.scope, runsEach: 0 } },
    field: { shape, lengths: plan.problem.lengths, values },
  };
}
