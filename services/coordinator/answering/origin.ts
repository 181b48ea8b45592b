// What an export records of where it came from.

import { campaignFile, problemKeys } from '../../input/campaign-file.ts';
import { keysOf } from '../../input/problem-keys.ts';
import type { Campaign } from '../../model/catalog.ts';
import { NotFoundError } from '../../model/errors.ts';
import { fullVersion } from '../../model/package.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { parseRunId } from '../../model/run-names.ts';
import { isSearch, searchWords } from '../../model/sweep.ts';
import type { Catalog } from '../../wire/service.ts';

/** A `file` repeats it under `explore`. A search has its `command` instead, and an import only its problem. */
function campaignRecord(campaign: Campaign): object {
  const { id, version, problem, scope, settings, seed } = campaign;
  if (isSearch(scope))
    return {
      id,
      version,
      problem: problemKeys(problem, settings, scope),
      command: `ritzscape ${searchWords(scope, seed)}`,
    };
  return { id, version, [scope.runsEach > 0 ? 'file' : 'problem']: campaignFile(campaign) };
}

/** Of a state, a campaign or a problem, or with no id, of the whole catalog. */
export async function originOf(catalog: Catalog, id?: string): Promise<object> {
  const exporter = { ritzscape: fullVersion(), id };
  if (id?.startsWith('c-')) return { ...exporter, campaign: campaignRecord(await catalog.campaign(id)) };
  if (id?.startsWith('p-')) return { ...exporter, problem: keysOf(problemFrom((await catalog.problem(id)).problem)) };
  if (!id) return exporter;
  const { problem, energy, foundBy, earlier } = await catalog.state(id);
  const run = earlier?.at(-1)?.replacedBy ?? foundBy;
  const campaign = await catalog.campaign(String(parseRunId(run)?.campaignId)).catch((error) => {
    if (!(error instanceof NotFoundError)) throw error;
  });
  return {
    ...exporter,
    energy,
    problem: keysOf(problemFrom(problem)),
    run,
    campaign: campaign && campaignRecord(campaign),
  };
}
