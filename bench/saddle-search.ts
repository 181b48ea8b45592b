// Writes two minimizers' aligned fields to a folder, and times the search for the saddle between them. Prints JSON.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeNpy } from '../services/formats/npy.ts';
import { fromReduced, toReduced } from '../services/functional/reduced.ts';
import type { CampaignInput } from '../services/input/campaign-schema.ts';
import { planCampaign } from '../services/input/plan-campaign.ts';
import { limitsOf } from '../services/landscape/descent/limits.ts';
import { alignedEnd, type Crest, saddleBetween } from '../services/landscape/saddles/between.ts';
import type { ReducedField } from '../services/model/problem.ts';
import { Random } from '../services/model/random.ts';
import { executeJob } from '../services/worker/execute.ts';
import { loneStart } from '../services/worker/lone-start.ts';
import { cpuSecondsOf, inTurn, median } from './support.ts';

const { input, energies, folder } = JSON.parse(process.argv[2]) as {
  input: CampaignInput;
  energies: number[];
  folder: string;
};
const { problem, settings } = planCampaign(input);

async function minimizerAt(energy: number): Promise<ReducedField> {
  for (let runIndex = 0; ; runIndex++) {
    const { outcome } = await executeJob(loneStart({ problem, settings }, 1, runIndex));
    if (outcome.kind === 'landed' && Math.abs(outcome.landing.summary.energy / energy - 1) < 2e-5)
      return toReduced(problem, outcome.landing.field);
  }
}

const first = await minimizerAt(energies[0]);
const ends = [first, alignedEnd(problem, first, await minimizerAt(energies[1]), 0)];
for (const [side, end] of ends.entries())
  writeFileSync(join(folder, `${side}.npy`), encodeNpy(fromReduced(problem, end)));

const limits = limitsOf({ problem, settings });
const search = (): Promise<Crest> => saddleBetween({ problem, limits, random: new Random(1, 'search') }, ends, 0);
// As the peer's imports are not timed, neither is the compiler's warming up.
const { saddle } = await search();
const seconds = median(await inTurn(5, () => cpuSecondsOf(search)));
console.log(JSON.stringify({ seconds, energy: saddle?.energy, tolerance: limits.tolerance }));
