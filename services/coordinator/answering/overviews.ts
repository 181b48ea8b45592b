import { isDeepStrictEqual } from 'node:util';
import {
  readCampaignCharts,
  readGallery,
  readOrientations,
  readQuickestFind,
} from '../../../db/operations/read-overviews.ts';
import type { CampaignInput } from '../../input/campaign-schema.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import type { Campaign } from '../../model/catalog.ts';
import type { CampaignCharts, GalleryProblem, Provenance } from '../../model/overviews.ts';
import { isSweep } from '../../model/sweep.ts';
import type { Reader } from './reader.ts';

export async function gallery(reader: Reader, campaignId?: string): Promise<GalleryProblem[]> {
  if (campaignId) await reader.campaign(campaignId);
  return readGallery(reader.queries, campaignId);
}

export async function campaignCharts(reader: Reader, id: string): Promise<CampaignCharts> {
  await reader.campaign(id);
  return readCampaignCharts(reader.queries, id);
}

/** A campaign file that repeats the campaign. */
export function campaignFile({ name, problem: { dim, lengths }, scope, seed, settings }: Campaign): CampaignInput {
  const { epsilons, masses, runsEach, untilUnseen, minRuns } = scope;
  const [epsilon, mass] = [epsilons, masses].map((values) => (values.length === 1 ? values[0] : values));
  return { name, dim, epsilon, mass, lengths, runs: runsEach, untilUnseen, minRuns, seed, ...settings };
}

export async function provenance(reader: Reader, stateId: string): Promise<Provenance> {
  await reader.state(stateId);
  const orientations = await readOrientations(reader.queries, stateId);
  const find = await readQuickestFind(reader.queries, stateId);
  if (!find) return { orientations };
  const { id, problem, scope, seed, settings } = await reader.campaign(find.campaignId);
  if (scope.runsEach === 0) return { orientations };
  if (isSweep(scope)) return { orientations, command: `ritzscape explore ${id}.json`, campaignId: id };
  const { dim, epsilon, mass, lengths } = problem;
  const runs = `--runs ${find.firstRun + 1}`;
  if (!hasDefaults({ dim, epsilon, mass, lengths }, settings))
    return { orientations, command: `ritzscape explore ${id}.json ${runs}`, campaignId: id };
  const box = lengths.every((length) => length === 1) ? `--dim ${dim}` : `--lengths ${lengths}`;
  return {
    orientations,
    command: `ritzscape explore ${box} --epsilon ${epsilon} --mass ${mass} --seed ${seed} ${runs}`,
  };
}

function hasDefaults(problem: CampaignInput, settings: Campaign['settings']): boolean {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify(planCampaign(problem).settings)), settings);
  } catch {
    // The default grid can be too large where the campaign's own was not.
    return false;
  }
}
