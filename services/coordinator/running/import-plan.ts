import { meanOf, rangeOf } from '../../field/statistics.ts';
import { reduce } from '../../functional/reduced.ts';
import { functionalOf, PARAMETERS } from '../../functional/registry.ts';
import { roundest } from '../../input/numbers.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import { validate } from '../../input/validate.ts';
import { InputError } from '../../model/errors.ts';
import type { CampaignPlan } from '../../model/plan.ts';
import { type Field, fieldIn } from '../../model/problem.ts';
import { isSweep } from '../../model/sweep.ts';
import { fieldSchema } from '../../wire/messages.ts';
import type { ImportOptions } from '../../wire/service.ts';

/** Single precision and printed digits blur the mean by less than this, in half gaps between the phases, and must not make a new problem. */
const MASS_SLACK = 2e-6;
const LARGEST_VALUE = 10;

/** The keys of an import that are also those of a campaign file. */
export function problemKeysOf(options: ImportOptions): ImportOptions {
  const keys = ['functional', 'boundary', 'mass', ...Object.keys(PARAMETERS)];
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => keys.includes(key) && value !== undefined),
  );
}

/** A campaign of no random starts, and the field in its box. Its one run ends wherever it lands. */
export function planImport(given: Field, options: ImportOptions): { plan: CampaignPlan; field: Field } {
  const { shape, lengths, values, walls } = validate(fieldSchema, given, 'The field');
  const input = {
    ...{ name: options.name || 'import', dim: shape.length, lengths: lengths.length > 0 ? lengths : undefined },
    boundary: walls?.map((isWall) => (isWall ? 'no-flux' : 'periodic')),
    ...problemKeysOf(options),
    ...{ seed: 0, method: 'grid', refine: { maxDescents: 0, grid: options.grid } },
  };
  const stated = planCampaign(input);
  if (isSweep(stated.scope)) throw new InputError('An import has one problem. Give one value for each parameter.');
  const { centre, half } = reduce(stated.problem);
  const { min, max } = rangeOf(values);
  const { above, below } = functionalOf(stated.problem).mass(stated.problem);
  const reach = LARGEST_VALUE * (Number.isFinite(below - above) ? (below - above) / 2 : Math.max(1, half));
  if (Math.max(max - centre, centre - min) > reach) {
    const [low, high] = [centre - half, centre + half].map((phase) => Number(phase.toPrecision(3)));
    throw new InputError(
      `The field runs from ${min} to ${max}. Rescale it so that its two phases are near ${low} and ${high}.`,
    );
  }
  const plan = planCampaign({ ...input, mass: options.mass ?? roundest(meanOf(values), MASS_SLACK * half) });
  return { plan: { ...plan, scope: { ...plan.scope, runsEach: 0 } }, field: fieldIn(plan.problem, shape, values) };
}
