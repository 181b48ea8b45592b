import type { CampaignInput, RitzscapeClient } from '../../services/index.ts';
import { type Campaign, finishedRuns, type Run, type State } from '../../services/model/catalog.ts';
import { collect } from '../../services/wire/pages.ts';
import { eventually, within } from './patience.ts';

/** Many states and saddles, from runs that take a fraction of a second. */
const RICH: CampaignInput = {
  functional: 'ohta-kawasaki',
  dim: 2,
  lengths: [0.7, 0.7],
  epsilon: 0.02,
  sigma: 100,
  mass: 0.25,
  training: { outerSteps: 2 },
};

export interface Outcome {
  campaign: Campaign;
  runs: Run[];
  states: State[];
}

/** One campaign that grows on demand. A run depends only on the seed and its index, so two of a size must agree. */
export class Workload {
  private constructor(
    private readonly client: RitzscapeClient,
    private readonly id: string,
  ) {}

  static async launch(client: RitzscapeClient, seed: number, runs: number): Promise<Workload> {
    return new Workload(client, (await within(client.launch({ ...RICH, seed, runs }), 'the launch')).id);
  }

  async finished(): Promise<number> {
    return finishedRuns((await this.client.campaign(this.id)).runs);
  }

  /** Returns the total, which is more than was asked for if a call that seemed lost went through. */
  growTo(total: number): Promise<number> {
    return eventually(async () => {
      const { runs } = await this.client.campaign(this.id);
      if (runs.total >= total) return runs.total;
      return (await this.client.extend(this.id, { runs: total - runs.total })).runs.total;
    }, 'the campaign to be extended');
  }

  /** Waits for as long as runs keep finishing. */
  async outcome(): Promise<Outcome> {
    const { client, id: campaignId } = this;
    for (let finished = -1; ; ) {
      const campaign = await eventually(async () => {
        const now = await client.campaign(campaignId);
        return (now.status !== 'running' || finishedRuns(now.runs) > finished) && now;
      }, `the campaign to go on to its end from ${finished} runs`);
      finished = finishedRuns(campaign.runs);
      if (campaign.status === 'running') continue;
      const runs = await eventually(() => collect((page) => client.runs({ ...page, campaignId })), 'the runs');
      const states = await eventually(() => collect((page) => client.states({ ...page, campaignId })), 'the states');
      return { campaign, runs, states };
    }
  }
}
