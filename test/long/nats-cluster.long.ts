import { jetstreamManager } from '@nats-io/jetstream';
import { Objm } from '@nats-io/obj';
import { connect } from '@nats-io/transport-node';
import { expect, it, onTestFinished } from 'vitest';
import { RitzscapeClient } from '../../services/index.ts';
import { finishedRuns } from '../../services/model/catalog.ts';
import { workFolder } from '../support/catalog.ts';
import { cleanUp, startCli, until } from '../support/processes.ts';
import { freePort, startNatsCluster, startServer } from '../support/servers.ts';

const STREAMS = ['ritzscape_jobs', 'ritzscape_results', 'OBJ_ritzscape_fields'];
// The grid is large enough for fields to go through the object store.
const CAMPAIGN = { dim: 2, epsilon: 0.02, mass: 0.1, seed: 2, refine: { grid: 256 }, training: { outerSteps: 3 } };

const succeeds = (attempt, what) => until(() => attempt().catch(() => false), what);

async function startThreeNodes() {
  const [nodes, port, cwd] = [await startNatsCluster(3), await freePort(), workFolder()];
  const urls = nodes.map(({ url }) => url);
  const bus = await connect({ servers: urls, reconnectTimeWait: 100, maxReconnectAttempts: -1 });
  const client = new RitzscapeClient({ address: `127.0.0.1:${port}` });
  onTestFinished(async () => {
    client.close();
    await bus.close();
    await cleanUp();
  });
  const manager = await jetstreamManager(bus, { checkAPI: false, timeout: 1000 });
  await succeeds(() => manager.streams.add({ name: 'probe', num_replicas: 3 }), 'all three nodes to join');
  const groups = () =>
    Promise.all([
      ...STREAMS.map((name) => manager.streams.info(name)),
      ...STREAMS.slice(0, 2).map((name) => manager.consumers.info(name, 'ritzscape')),
    ]);
  const copiesOf = ({ cluster }) => 1 + (cluster.replicas ?? []).filter(({ current }) => current).length;
  const logs = [];
  return {
    ...{ nodes, manager, client, groups },
    async startCoordinator() {
      const words = ['--nats-url', urls.join(), '--grpc-port', `${port}`, '--ack-seconds', '3'];
      logs.push(await startServer(words, { cwd }));
      return logs.at(-1);
    },
    startWorker: () => logs.push(startCli(['worker', '--nats-url', urls.join(), '--threads', '1'])),
    expectCopies: (count) =>
      expect
        .poll(async () => (await groups()).map(copiesOf), { timeout: 60_000, interval: 250 })
        .toEqual(Array(5).fill(count)),
    async advance(id, runs) {
      const finished = async () => finishedRuns((await succeeds(() => client.campaign(id), 'an answer')).runs);
      const wanted = (await finished()) + runs;
      const what = () => `${wanted} runs:\n${logs.map(({ stderr }) => stderr.slice(-2000)).join('\n')}`;
      await until(async () => (await finished()) >= wanted, what);
    },
  };
}

/** The first to die is the one that leads the jobs. */
async function expectToOutliveEachNode(lab, id) {
  const [{ cluster }] = await lab.groups();
  const first = Number(cluster.leader.replace('node-', ''));
  for (const node of [...lab.nodes.slice(first), ...lab.nodes.slice(0, first)]) {
    await node.process.stop('SIGKILL');
    const started = performance.now();
    // More than the queue holds, so that results which were already in hand cannot pass for progress.
    await lab.advance(id, 5);
    console.log(`5 runs finished within ${((performance.now() - started) / 1000).toFixed(1)} s of the kill`);
    const streams = (await succeeds(lab.groups, 'the streams')).slice(0, 3);
    expect(streams.map(({ config }) => config.num_replicas)).toEqual([3, 3, 3]);
    await node.start();
    await lab.expectCopies(3);
  }
  expect((await lab.client.campaign(id)).runs.failed).toBe(0);
}

it('replicates new streams, and goes on without any one node of three', async () => {
  const lab = await startThreeNodes();
  await lab.startCoordinator();
  lab.startWorker();
  const { id } = await lab.client.launch({ ...CAMPAIGN, runs: 5000 });
  await lab.advance(id, 2);
  const isInStep = ({ cluster }) => (cluster.replicas ?? []).every(({ current }) => current);
  await succeeds(async () => (await lab.groups()).every(isInStep), 'the copies to be in step');
  await expectToOutliveEachNode(lab, id);
});

it('replicates the streams and consumers that an earlier release made with one replica', async () => {
  const lab = await startThreeNodes();
  for (const kind of ['jobs', 'results']) {
    const name = `ritzscape_${kind}`;
    const limits = { max_msgs_per_subject: 1, discard: 'new', discard_new_per_subject: true };
    await lab.manager.streams.add({ name, subjects: [`ritzscape.${kind}.>`], retention: 'workqueue', ...limits });
    const pulls = { ack_policy: 'explicit', ack_wait: 3e9, max_ack_pending: -1, max_waiting: 65_536 };
    await lab.manager.consumers.add(name, { durable_name: 'ritzscape', ...pulls });
  }
  await new Objm(lab.manager.jetstream()).create('ritzscape_fields');
  await lab.expectCopies(1);
  await lab.startCoordinator();
  lab.startWorker();
  const { id } = await lab.client.launch({ ...CAMPAIGN, runs: 5000 });
  await lab.advance(id, 2);
  await lab.expectCopies(3);
  await expectToOutliveEachNode(lab, id);
});

it('starts while a node is down, and adds the third replica once it is back', async () => {
  const lab = await startThreeNodes();
  await lab.nodes[0].process.stop();
  await succeeds(() => lab.manager.streams.add({ name: 'second_probe', num_replicas: 2 }), 'a leader');
  const coordinator = await lab.startCoordinator();
  lab.startWorker();
  const { id } = await lab.client.launch({ ...CAMPAIGN, runs: 5000 });
  await lab.advance(id, 2);
  await lab.nodes[0].start();
  await lab.expectCopies(3);

  await lab.nodes[1].process.stop('SIGKILL');
  await lab.advance(id, 5);
  await coordinator.stop('SIGKILL');
  await lab.startCoordinator();
  await lab.advance(id, 5);
});
