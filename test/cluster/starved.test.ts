import { expect, it } from 'vitest';
import { finish } from '../support/catalog.ts';
import { logOf, sharedPostgres as postgres, QUICK, startCluster } from '../support/cluster.ts';
import { startCli } from '../support/processes.ts';

it("fails no run for a worker whose container's limit is too small, beside one that is fit", async () => {
  const cluster = await startCluster(postgres);
  // Node's own account of the limit, since a test cannot make a cgroup.
  const env = { NODE_OPTIONS: '--import=data:text/javascript,process.constrainedMemory=()=>8e6' };
  const starved = startCli(['worker', '--nats-url', cluster.nats.url, '--threads', '1'], { env });
  cluster.workers.push(starved);
  await Promise.all([starved.printed(/joined the coordinator/), cluster.startWorker()]);
  const { id } = await cluster.client.launch({ ...QUICK, runs: 12, refine: { grid: 2 ** 14 } });
  const { campaign, runs } = await finish(cluster.client, id);
  expect(runs.filter(({ status }) => status === 'failed').map(({ reason }) => reason)).toEqual([]);
  expect(campaign.runs.converged).toBe(12);
  expect(logOf(starved, 'job started')).toEqual([]);
});
