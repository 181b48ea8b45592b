import type { Morphology, Stability } from '../../model/choices.ts';
import { collect } from '../../wire/pages.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { report, stateTables } from '../format.ts';

interface ListOptions extends CatalogOptions {
  campaign?: string;
  morphology?: Morphology;
  stability?: Stability;
  limit?: number;
  all?: boolean;
}

export function list(options: ListOptions): Promise<void> {
  const { campaign: campaignId, morphology, stability, limit } = options;
  return withCatalog(options, async (catalog) => {
    const states = await collect((page) => catalog.states({ ...page, campaignId, morphology, stability }), limit);
    const isFiltered = Boolean(campaignId ?? morphology ?? stability);
    const nothing = isFiltered
      ? 'No state fits these filters.'
      : 'No states yet. Find some with: ritzscape explore --preset zoo';
    report(options, { states }, () => stateTables(states, undefined, options.all ? states.length : limit) || nothing);
  });
}
