// Runs a campaign's starts one after another, with no catalog, until one lands on an energy. Prints the seconds for each seed.

import type { CampaignInput } from '../services/input/campaign-schema.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { runSeed } from '../services/model/random.ts';
import { executeJob } from '../services/worker/execute.ts';
import { inTurn, secondsOf } from './support.ts';

const { input, seeds, energy, slack } = JSON.parse(process.argv[2]) as {
  input: CampaignInput;
  seeds: number;
  energy: number;
  slack: number;
};
const { problem, settings } = planCampaign(input);

async function search(campaignSeed: number): Promise<void> {
  for (let runIndex = 0; ; runIndex++) {
    const key = { campaignId: '', runIndex, step: 0 };
    const { outcome } = await executeJob({
      key,
      problem,
      settings,
      seed: runSeed(campaignSeed, runIndex),
      task: { kind: 'start' },
    });
    if (outcome.kind === 'landed' && Math.abs(outcome.landing.summary.energy / energy - 1) < slack) return;
  }
}

// As the peer's imports are not timed, neither is the compiler's warming up.
for (const seed of [101, 102, 103]) await search(seed);
console.log(JSON.stringify(await inTurn(seeds, (seed) => secondsOf(() => search(seed + 1)))));
