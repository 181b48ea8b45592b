import { describeProblem } from '../../functional/describe.ts';
import type { FollowOptions } from '../../input/plan-following.ts';
import { type RunOptions, runCampaign } from '../run-campaign.ts';

export function follow(id: string, options: RunOptions & FollowOptions & { switch?: number[] }): Promise<void> {
  const { along, points, switch: switches, open, threads } = options;
  return runCampaign(options, { threads }, async ({ catalog }) => {
    const campaign = await catalog.follow(id, { along, points, switches, open });
    const { name, from, to } = campaign.scope.following ?? {};
    console.error(
      `Campaign ${campaign.id}: ${describeProblem(campaign.problem)}. Following ${name} from ${from} to ${to}.`,
    );
    return campaign.id;
  });
}
