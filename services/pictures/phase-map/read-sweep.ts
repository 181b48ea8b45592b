import type { Campaign } from '../../model/catalog.ts';
import { ConflictError } from '../../model/errors.ts';
import type { PhaseDiagram } from '../../model/findings.ts';
import { isSweep } from '../../model/sweep.ts';
import type { Catalog } from '../../wire/service.ts';

/** What a campaign's phase diagram is made from. Only a sweep has one. */
export async function readSweep(
  catalog: Pick<Catalog, 'campaign' | 'phaseDiagrams'>,
  id: string,
): Promise<{ campaign: Campaign; diagrams: PhaseDiagram[] }> {
  const campaign = await catalog.campaign(id);
  if (!isSweep(campaign.scope))
    throw new ConflictError(
      `Campaign ${id} has one problem, and a phase diagram needs a sweep. Explore a range, such as --mass 0:0.4:0.05.`,
    );
  return { campaign, diagrams: await catalog.phaseDiagrams(id) };
}
