// Runs a campaign's starts one after another, with no catalog, until one lands on an energy. Prints the seconds for each seed.

import type { CampaignInput } from '../services/input/campaign-schema.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { executeJob } from '../services/worker/execute.ts';
import { loneStart } from '../services/worker/lone-start.ts';
import { cpuSecondsOf, inTurn } from './support.ts';

const { input, seeds, energy, slack } = JSON.parse(process.argv[2]) as {
  input: CampaignInput;
  seeds: number;
  energy: number;
  slack: number;
};
const plan = planCampaign(input);

async function search(campaignSeed: number): Promise<void> {
  for (let runIndex = 0; ; runIndex++) {
    const { outcome } = await executeJob(loneStart(plan, campaignSeed, runIndex));
    if (outcome.kind === 'landed' && Math.abs(outcome.landing.summary.energy / energy - 1) < slack) return;
  }
}

// As the peer's imports are not timed, neither is the compiler's warming up.
for (const seed of [101, 102, 103]) await search(seed);
console.log(JSON.stringify(await inTurn(seeds, (seed) => cpuSecondsOf(() => search(seed + 1)))));
