import { setTimeout as sleep } from 'node:timers/promises';
import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { LocalQueue } from '../../services/queue/local.ts';
import { decodePacket } from '../../services/wire/packet.ts';
import { emptyDatabase, essence, exploreOn, finish } from '../support/catalog.ts';
import { logOf, QUICK, startCluster } from '../support/cluster.ts';
import { until } from '../support/processes.ts';
import { startPostgres } from '../support/servers.ts';

// The grid is large enough for fields to go through the object store.
const CAMPAIGN = {
  dim: 2,
  epsilon: 0.02,
  mass: 0.1,
  runs: 12,
  seed: 2,
  refine: { grid: 256 },
  training: { outerSteps: 2, lbfgsSteps: 0 },
};

const postgres = await startPostgres();
const embedded = await emptyDatabase();
const expected = await exploreOn(embedded, new LocalQueue(2), CAMPAIGN);
await embedded.close();

const jobsOf = (worker, event, id) => logOf(worker, `job ${event}`).filter(({ job }) => job.startsWith(id));

/** Freezes whichever worker is caught with a job in hand, and returns it and the other. */
async function freezeBusy(workers, id) {
  const isCaught = async (worker) => {
    worker.signal('SIGSTOP');
    await sleep(50);
    const isBusy = jobsOf(worker, 'started', id).length > jobsOf(worker, 'finished', id).length;
    if (!isBusy) worker.signal('SIGCONT');
    return isBusy;
  };
  return until(
    async () => ((await isCaught(workers[0])) ? workers : (await isCaught(workers[1])) && workers.toReversed()),
    'a busy worker',
  );
}

const MISHAPS = {
  'nothing goes wrong': async () => {},
  'the coordinator is killed': async (cluster) => {
    await cluster.coordinator.stop('SIGKILL');
    await cluster.startCoordinator();
  },
  'NATS restarts': async ({ nats }) => {
    await nats.process.stop('SIGKILL');
    await nats.start();
  },
  "NATS's store is wiped": async ({ nats }) => {
    await nats.process.stop('SIGKILL');
    nats.wipe();
    await nats.start();
  },
  'Postgres restarts': async () => {
    await postgres.process.stop('SIGQUIT');
    await sleep(1000);
    await postgres.start();
  },
  'a worker freezes past its deadline and thaws': async ({ workers }, id) => {
    const [frozen] = await freezeBusy(workers, id);
    await sleep(4000);
    frozen.signal('SIGCONT');
  },
  // Last, since nothing replaces it.
  'a worker is killed': async ({ workers }, id) => (await freezeBusy(workers, id))[0].stop('SIGKILL'),
};

// One cluster meets them all in turn, since starting its processes costs more than a campaign does.
describe('a cluster', () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  beforeAll(async () => {
    const endings = [];
    cluster = await startCluster(postgres, {
      ownProcesses: ['nats', 'coordinator'],
      atEnd: (end) => endings.push(end),
    });
    await Promise.all([cluster.startWorker(), cluster.startWorker()]);
    return endings[0];
  });

  beforeEach(async () => {
    const { client } = cluster;
    for (const { id } of (await client.campaigns()).items) await client.delete(id);
    expect((await client.states()).items).toEqual([]);
    await until(async () => (await client.workers()).items.length === 2, 'both workers');
  });

  it.each(Object.keys(MISHAPS))('gives the embedded catalog, with each run counted once, when %s', async (mishap) => {
    const { id } = await cluster.client.launch(CAMPAIGN);
    await until(() => cluster.workers.flatMap((each) => jobsOf(each, 'finished', id)).length >= 2, 'the first results');
    expect((await cluster.client.campaign(id)).status).toBe('running');
    await MISHAPS[mishap](cluster, id);
    await cluster.reach(id, CAMPAIGN.runs);

    const { campaign, states, runs } = await finish(cluster.client, id);
    expect(campaign).toMatchObject({ status: 'completed', runs: expected.campaign.runs });
    expect(essence(states)).toEqual(essence(expected.states));
    expect(runs.map(({ stateId }) => stateId)).toEqual(expected.runs.map(({ stateId }) => stateId));
    await cluster.expectNothingLeft();
  });
});

it('replaces a job that NATS counts as delivered but never delivers again', async () => {
  const cluster = await startCluster(postgres);
  const worker = await cluster.startWorker();
  worker.signal('SIGSTOP');
  const manager = await jetstreamManager(cluster.bus);
  const { config } = await manager.consumers.info('ritzscape_jobs', 'ritzscape');
  await manager.consumers.update('ritzscape_jobs', 'ritzscape', { max_deliver: 1 });
  const { id } = await cluster.client.launch({ ...QUICK, runs: 2 });
  await (await jetstream(cluster.bus).consumers.get('ritzscape_jobs', config.name)).next({ expires: 5000 });
  await worker.stop('SIGKILL');
  await cluster.startWorker();
  expect((await finish(cluster.client, id)).campaign.runs.converged).toBe(2);
  expect(cluster.coordinator.stderr).toContain('submitting it again');
});

it('counts a result once when it is delivered twice', async () => {
  const cluster = await startCluster(postgres);
  const sent = new Map();
  cluster.bus.subscribe('ritzscape.results.>', {
    callback: (_, message) => sent.has(message.subject) || sent.set(message.subject, message),
  });
  await cluster.startWorker();
  const { id } = await cluster.client.launch({ ...CAMPAIGN, refine: {}, runs: 24 });
  await cluster.reach(id, 4);
  const repeated = [...sent.values()].slice(0, 2);
  for (const { subject, data, headers } of repeated) {
    await until(
      () =>
        jetstream(cluster.bus)
          .publish(subject, data, { headers })
          .catch(() => false),
      'NATS to take the repeat',
    );
  }
  const { campaign, states } = await finish(cluster.client, id);
  expect(campaign.runs).toEqual({ total: 24, converged: 24, unconverged: 0, failed: 0 });
  expect(states.reduce((total, { hits }) => total + hits, 0)).toBe(24);
  const metrics = await (await fetch(`${cluster.coordinator.http}/metrics`)).text();
  const trails = [...sent.values(), ...repeated].flatMap(({ data }) => decodePacket(data).trails);
  expect(metrics).toContain(`ritzscape_results_total{outcome="landed"} ${trails.length}`);
  await cluster.expectNothingLeft();
});
