import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { FolderLock } from '../../db/folder-lock.ts';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { failedTrail } from '../../services/model/run-life.ts';
import { spanName } from '../../services/model/run-names.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, exploreOn, finish, workFolder } from '../support/catalog.ts';
import { QUICK } from '../support/cluster.ts';
import { cli, cliJson } from '../support/in-process.ts';
import { startServer } from '../support/servers.ts';

/** A start that varies along one axis stays in stripes, and so far from mass 0 those are saddles. */
const WITH_SADDLES = {
  ...{ functional: 'ohta-kawasaki', lengths: [0.7, 0.7], epsilon: 0.02, sigma: 100, mass: 0.4 },
  ...{ runs: 16, seed: 1, starts: 'random' },
  features: [
    { kind: 'shell', amplitude: 4, axes: 1 },
    { kind: 'shell', amplitude: 4 },
  ],
};

/** Fails the jobs that `fails` picks, as a worker that kept dying would, also those within a trail. */
class FailingQueue extends LocalQueue {
  failed = [];
  tasks = new Map();

  constructor(fails) {
    super(2);
    this.fails = fails;
  }

  start(listener) {
    this.record = listener.onReport;
    return super.start({ ...listener, onReport: (report) => this.record(this.spoiled(report)) });
  }

  submit(bundle) {
    this.tasks.set(spanName(bundle), bundle.task.kind);
    return super.submit(bundle);
  }

  spoiled(report) {
    const trails = report.trails.map((trail) => {
      const { runIndex, stops } = trail;
      const kindAt = (at) =>
        at === 0 ? this.tasks.get(spanName(report)) : stops[at - 1].kind === 'landed' ? 'certify' : 'descend';
      const at = stops.findIndex((_, each) => this.fails({ key: { runIndex }, task: { kind: kindAt(each) } }));
      return at < 0
        ? trail
        : { ...trail, stops: [...stops.slice(0, at), ...failedTrail(runIndex, 'its worker died').stops] };
    });
    this.failed.push({ ...report, trails });
    return { ...report, trails };
  }
}

async function withCatalog(fails, work, opening = emptyDatabase()) {
  const queue = new FailingQueue(fails);
  const catalog = await Coordinator.start(await opening, queue);
  return work(catalog, queue).finally(() => catalog.close());
}

it('counts a run once though it had trained and passed a saddle before it failed', async () => {
  const database = await emptyDatabase();
  const expected = await exploreOn(database, new LocalQueue(2), WITH_SADDLES);
  await database.queries.execute('truncate problems cascade');
  const retried = async (catalog, queue) => {
    const { id } = await catalog.launch(WITH_SADDLES);
    const { failed } = (await finish(catalog, id)).campaign.runs;
    expect(failed).toBeGreaterThan(0);
    queue.fails = () => false;
    const reopened = await catalog.retry(id);
    expect(reopened).toMatchObject({ status: 'running', active: true, runs: { failed: 0 } });
    expect(reopened.finishedAt).toBeUndefined();
    await Promise.all([...queue.failed].map(queue.record));
    return finish(catalog, id);
  };
  const { campaign, states, runs } = await withCatalog(({ task }) => task.kind === 'descend', retried, database);
  expect(campaign).toMatchObject({ status: 'completed', runs: expected.campaign.runs });
  const counts = ({ id, hits, visits }) => ({ id, hits, visits });
  expect(states.map(counts)).toEqual(expected.states.map(counts));
  const ending = ({ status, reason, stateId, saddles, network }) => ({ status, reason, stateId, saddles, network });
  expect(runs.map(ending)).toEqual(expected.runs.map(ending));
});

it('relaxes continued and imported runs again, and leaves a campaign with no failures alone', () =>
  withCatalog(
    ({ task }) => task.kind === 'relax',
    async (catalog, queue) => {
      const sweep = await finish(catalog, (await catalog.launch({ ...QUICK, mass: [0.5, 0.6], runs: 2 })).id);
      const field = await catalog.field(sweep.states[0].id);
      const imported = await finish(catalog, (await catalog.import(field, { epsilon: QUICK.epsilon })).id);
      expect(sweep.campaign.runs.failed).toBeGreaterThan(0);
      expect(imported.campaign.status).toBe('failed');
      queue.fails = ({ task }) => task.kind === 'start';
      for (const { id } of [sweep.campaign, imported.campaign]) {
        const { campaign } = await finish(catalog, (await catalog.retry(id)).id);
        expect(campaign).toMatchObject({ status: 'completed', runs: { converged: campaign.runs.total, failed: 0 } });
        expect(await catalog.retry(id)).toEqual(campaign);
      }
    },
  ));

it('is advised by status, and works from the command line over gRPC', async () => {
  const cwd = workFolder();
  const lock = FolderLock.acquire(join(cwd, '.ritzscape'));
  const { campaign } = await withCatalog(
    ({ key }) => key.runIndex > 0,
    async (catalog) => finish(catalog, (await catalog.launch({ ...QUICK, runs: 3 })).id),
    openEmbedded(lock),
  );
  lock.release();
  const server = await startServer(['--threads', '1'], { cwd });
  const retry = `retry ${campaign.id} --server ${server.grpc}`;
  expect((await cli(`status ${campaign.id} --server ${server.grpc}`)).stdout).toContain(`ritzscape ${retry}`);
  const after = await cliJson(retry);
  expect(after.campaign).toMatchObject({ status: 'completed', runs: { total: 3, converged: 3, failed: 0 } });
  expect(after.states.reduce((total, { hits }) => total + hits, 0)).toBe(3);
  expect(await cli(retry)).toMatchObject({ code: 0, stderr: expect.stringContaining('nothing to retry') });
});
