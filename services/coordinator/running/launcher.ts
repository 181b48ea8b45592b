// Writes new campaigns down.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Database } from '../../../db/database.ts';
import { keepOwnStarts } from '../../../db/operations/add-runs.ts';
import { campaignIdOf, createCampaign } from '../../../db/operations/create-campaign.ts';
import { takeOverStates } from '../../../db/operations/keep-searches.ts';
import { readKindredProblems } from '../../../db/operations/read-problems.ts';
import { writeWithFields } from '../../../db/stored-field.ts';
import { type CampaignInput, tidyCampaign } from '../../input/campaign-schema.ts';
import { validate } from '../../input/validate.ts';
import { inKnownBox } from '../../intake/known-problems.ts';
import type { OwnStart } from '../../model/own-start.ts';
import type { CampaignPlan } from '../../model/plan.ts';
import type { LaunchOptions } from '../../wire/service.ts';
import { planFirstRuns, planNextWave } from './planner.ts';

const launchSchema = z.object({ key: z.string().max(200).optional() });

function digestOf({ field: { shape, lengths, values } }: OwnStart): string {
  return createHash('sha256').update(`${shape}/${lengths}`).update(values).digest('hex');
}

/** The same for every launch of one input under one key. */
export function launchIdOf(input: CampaignInput, plan: CampaignPlan, options: LaunchOptions): string {
  const { key } = validate(launchSchema, options, 'The launch');
  // The plan stands for the input, however that was spelt, but a seed that was left out is drawn anew each time.
  return campaignIdOf(
    key
      ? JSON.stringify([key, { ...plan, seed: tidyCampaign(input).seed }, ...(options.ownStarts ?? []).map(digestOf)])
      : undefined,
  );
}

export function writeLaunch(
  database: Database,
  id: string,
  plan: CampaignPlan,
  starts: readonly OwnStart[] = [],
): Promise<void> {
  const fields = starts.map(({ field }) => field);
  return writeWithFields(database, fields, async (queries) => {
    await createCampaign(queries, inKnownBox(plan, await readKindredProblems(queries, plan.problem)), id);
    await keepOwnStarts(queries, id, starts);
    await planFirstRuns(queries, id);
  });
}

/** Returns its id. A crash may leave it without runs, which it then gets when it is resumed. */
export async function writeSearch(database: Database, plan: CampaignPlan): Promise<string> {
  const id = campaignIdOf();
  await database.write(async (queries) => {
    await createCampaign(queries, plan, id);
    await takeOverStates(queries, id, plan);
  }, 'long');
  await planNextWave(database, id);
  return id;
}
