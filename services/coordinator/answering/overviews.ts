import { isDeepStrictEqual } from 'node:util';
import { readOrientations } from '../../../db/operations/count-endings.ts';
import {
  readCampaignCharts,
  readGallery,
  readQuickestFind,
  readScopes,
} from '../../../db/operations/read-overviews.ts';
import { asFlags } from '../../input/as-flags.ts';
import { problemKeys } from '../../input/campaign-file.ts';
import type { CampaignInput } from '../../input/campaign-schema.ts';
import { planCampaign } from '../../input/plan-campaign.ts';
import type { Campaign } from '../../model/catalog.ts';
import type { CampaignCharts, Gallery, Provenance } from '../../model/overviews.ts';
import { parseRunId } from '../../model/run-names.ts';
import { FRESH_ORIGINS } from '../../model/start.ts';
import { isSearch, isSweep, searchWords } from '../../model/sweep.ts';
import { arrangeGallery } from './gallery-order.ts';
import type { Reader } from './reader.ts';

export async function gallery(reader: Reader, campaignId?: string, problemId?: string): Promise<Gallery> {
  if (campaignId) await reader.campaign(campaignId);
  if (problemId) await reader.problem(problemId);
  const problems = await readGallery(reader.queries, campaignId, problemId);
  return arrangeGallery(problems, await readScopes(reader.queries, campaignId));
}

export async function campaignCharts(reader: Reader, id: string): Promise<CampaignCharts> {
  await reader.campaign(id);
  return readCampaignCharts(reader.queries, id);
}

function problemFlags({ dim, lengths, ...keys }: CampaignInput): string {
  const isUnitBox = [lengths].flat().every((length) => length === 1);
  const box = !lengths || (isUnitBox && !keys.functional && !keys.energy && !keys.shape) ? { dim } : { lengths };
  return asFlags({ ...box, ...keys });
}

export async function provenance(reader: Reader, stateId: string): Promise<Provenance> {
  const { earlier } = await reader.state(stateId);
  // Only the campaign that last improved it gives its present figures.
  const improver = parseRunId(earlier?.at(-1)?.replacedBy ?? '')?.campaignId;
  const orientations = await readOrientations(reader.queries, stateId);
  const find = await readQuickestFind(reader.queries, stateId, improver);
  if (!find) return { orientations };
  const { id, problem, scope, seed, settings } = await reader.campaign(find.campaignId);

  if (find.origin === 'searched' && isSearch(scope)) {
    // A search holds the states that it set out from, so it can stand in for a source that is gone.
    const sourceId = scope.goal?.sourceCampaignId;
    const isGone = sourceId && (await readScopes(reader.queries, sourceId)).length === 0;
    const own = isGone && scope.goal ? { ...scope, goal: { ...scope.goal, sourceCampaignId: id } } : scope;
    return { orientations, command: `ritzscape ${searchWords(own, seed)}` };
  }
  if (scope.ownStarts) {
    const files = scope.ownStarts.filter(({ source }) => !source?.formula);
    const needs = [...new Set(files.map(({ name, source }) => String(source?.file ?? name)))];
    return {
      orientations,
      command: `ritzscape explore ${id}.json`,
      campaignId: id,
      ...(needs.length > 0 && { needs }),
    };
  }
  if (isSweep(scope) || !FRESH_ORIGINS.includes(find.origin))
    return { orientations, command: `ritzscape explore ${id}.json`, campaignId: id };

  const runs = `--runs ${find.firstRun + 1}`;
  if (!hasDefaults(problemKeys(problem, settings), settings))
    return { orientations, command: `ritzscape explore ${id}.json ${runs}`, campaignId: id };

  return {
    orientations,
    command: `ritzscape explore ${problemFlags(problemKeys(problem, settings))} --seed ${seed} ${runs}${scope.starts ? '' : ' --starts random'}`,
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
