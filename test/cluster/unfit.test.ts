import { expect, it } from 'vitest';
import { SILENT_LOG } from '../../services/model/log.ts';
import { Activity } from '../../services/queue/activity.ts';
import { openBus } from '../../services/queue/nats/bus.ts';
import { NatsWorker } from '../../services/queue/nats/nats-worker.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { pursue } from '../../services/worker/pursue.ts';
import { finish } from '../support/catalog.ts';
import { logOf, sharedPostgres as postgres, QUICK, startCluster } from '../support/cluster.ts';
import { cli } from '../support/in-process.ts';
import { until } from '../support/processes.ts';

/** A real worker in this process, on which the runs that `crashes` picks take their thread down. */
async function withCrashingWorker({ nats }, crashes, work) {
  const run = async (job, pursuit, lookups) => {
    if (crashes(job)) throw new Error('illegal instruction');
    return pursue(job, await executeJob(job), pursuit, lookups);
  };
  const bus = await openBus({ natsUrl: nats.url, natsNamespace: 'ritzscape' }, SILENT_LOG);
  const runner = { slots: 1, engineName: 'test', hasRoomFor: () => true, pursue: run };
  const worker = new NatsWorker(bus, new Activity(runner), SILENT_LOG);
  const working = worker.run();
  await work().finally(() => worker.abandon());
  await working;
  await bus.connection.close();
}

const reasonFor = ({ client }, id) =>
  until(async () => (await client.campaign(id)).waitingReason, 'the campaign to wait');

it('fails no run for a worker with too little memory, which serves what it can and says why', async () => {
  const cluster = await startCluster(postgres);
  const { client, coordinator } = cluster;
  const small = await cluster.startWorker('--memory', '100M');
  const { id } = await client.launch({ ...QUICK, runs: 12, method: 'grid', refine: { grid: 2 ** 18 } });
  expect(await reasonFor(cluster, id)).toMatch(/needs about 0.134 GB of memory, and this worker has 0.105 GB/);
  expect((await cli(`workers --server ${coordinator.grpc}`)).stdout).toContain(`unfit for ${id}: a run needs`);
  expect((await finish(client, (await client.launch({ ...QUICK, runs: 4 })).id)).campaign.runs.converged).toBe(4);
  expect(await client.campaign(id)).toMatchObject({ status: 'running', runs: { failed: 0 } });

  const started = logOf(small, 'job started').length;
  await cluster.startWorker();
  await cluster.reach(id, 1);
  expect(await client.cancel(id)).toMatchObject({ runs: { failed: 0 } });
  expect(logOf(small, 'job started')).toHaveLength(started);
});

it('fails no run for a worker on which every run crashes', async () => {
  const cluster = await startCluster(postgres);
  await withCrashingWorker(
    cluster,
    () => true,
    async () => {
      const { id } = await cluster.client.launch({ ...QUICK, runs: 12 });
      expect(await reasonFor(cluster, id)).toMatch(/runs in a row crashed here.*illegal instruction/);
      await cluster.startWorker();
      expect((await finish(cluster.client, id)).campaign.runs).toMatchObject({ converged: 12, failed: 0 });
    },
  );
});

it('fails a run that crashes wherever it goes, and no other', async () => {
  const cluster = await startCluster(postgres);
  await withCrashingWorker(
    cluster,
    ({ key }) => key.runIndex === 2,
    async () => {
      const { runs } = await finish(cluster.client, (await cluster.client.launch({ ...QUICK, runs: 6 })).id);
      expect(runs.filter(({ status }) => status !== 'converged')).toMatchObject([
        {
          index: 2,
          status: 'failed',
          reason: expect.stringContaining('crashed 3 times, the last with: illegal instruction'),
        },
      ]);
    },
  );
});
