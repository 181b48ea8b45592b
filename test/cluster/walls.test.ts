import { expect, it } from 'vitest';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, essence, exploreOn, finish } from '../support/catalog.ts';
import { sharedPostgres, startCluster } from '../support/cluster.ts';

const CAMPAIGN = {
  ...{ functional: 'flory-huggins', kappa: 0.4, chi: [0.135, 0.14], chains: [40, 10], mass: 0.3 },
  ...{ lengths: [60, 50], boundary: ['no-flux', 'periodic'], runs: 5, seed: 1 },
  training: { outerSteps: 1, innerSteps: 20 },
};

it('gives the embedded catalog for a sweep of a blend between walls', async () => {
  const embedded = await emptyDatabase();
  const expected = await exploreOn(embedded, new LocalQueue(2), CAMPAIGN).finally(() => embedded.close());
  const cluster = await startCluster(sharedPostgres);
  await cluster.startWorker();
  const { campaign, states } = await finish(cluster.client, (await cluster.client.launch(CAMPAIGN)).id);
  expect(states.filter(({ topology }) => topology.walls).length).toBeGreaterThan(1);
  expect(campaign.runs).toEqual(expected.campaign.runs);
  expect(essence(states)).toEqual(essence(expected.states));
  await cluster.expectNothingLeft();
});
