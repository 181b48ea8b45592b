import { type CampaignInput, gridFor, overlay, planCampaign } from '../../model/campaign.ts';
import { checkLocally } from '../../queue/local.ts';
import { fallbackNotice } from '../../ritz/engines/select.ts';
import { defaultThreads } from '../../worker/capacity.ts';
import { readCampaignFile } from '../campaign-file.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { follow } from '../follow.ts';
import { describeProblem, plural } from '../format.ts';

export async function explore(file: string | undefined, options: CatalogOptions & CampaignInput): Promise<void> {
  const { data: _data, json: _json, ...flags } = options;
  const input = overlay(file === undefined ? {} : readCampaignFile(file), flags);
  const plan = planCampaign(input);
  await checkLocally(plan);
  const notice = fallbackNotice(plan.settings.engine);
  if (notice) console.error(notice);

  const threads = plan.threads ?? defaultThreads(plan);
  await withCatalog({ ...options, threads, creates: true }, async (catalog) => {
    const { id, problem, settings, runs, seed } = await catalog.launch(input);
    console.error(
      `Campaign ${id}: ${describeProblem(problem)}. ${plural(runs.total, 'run')} from seed ${seed}, ` +
        `grid ${gridFor(problem, settings).join('×')}, ${plural(threads, 'thread')}.`,
    );
    await follow(catalog, id, options);
  });
}
