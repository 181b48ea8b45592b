import { expect, it } from 'vitest';
import { decodePacket } from '../../services/wire/packet.ts';
import { finish } from '../support/catalog.ts';
import { sharedPostgres as postgres, QUICK, startCluster } from '../support/cluster.ts';

function listen({ bus }) {
  const heard = [];
  bus.subscribe('>', { callback: (_, { subject, data }) => heard.push({ subject, data }) });
  return heard;
}

it('sends no field for a run that ends on a known state, and a known field to a worker once', async () => {
  const cluster = await startCluster(postgres);
  const { client } = cluster;
  await cluster.startWorker();
  const input = {
    dim: 2,
    epsilon: 0.04,
    mass: 0.2,
    runs: 4,
    seed: 1,
    refine: { grid: 192 },
    training: { outerSteps: 2 },
  };
  const heard = listen(cluster);
  const again = async () => finish(client, (await client.launch(input)).id);
  const { states } = await again();
  await again();
  const asked = heard.filter(
    ({ subject, data }) => subject === 'ritzscape.states' && Buffer.from(data).includes('stateId'),
  );
  expect(asked).toHaveLength(states.length);

  await cluster.bus.flush();
  heard.length = 0;
  expect((await again()).states.map(({ id }) => id)).toEqual(states.map(({ id }) => id));
  await cluster.bus.flush();
  // Each message is heard as it is published and as it is delivered, so the stream's side alone is counted.
  const published = heard.filter(({ subject }) => !subject.startsWith('_INBOX'));
  const names = published.map(({ subject }) => subject);
  expect(names.filter((subject) => subject.startsWith('$O.'))).toEqual([]);
  const once = [...new Map(published.map((message) => [message.subject, message])).values()];
  expect(once.reduce((bytes, { data }) => bytes + data.length, 0) / input.runs).toBeLessThan(60_000);
});

it('sends short runs in bundles, and trains again a network that it did not keep', async () => {
  const cluster = await startCluster(postgres);
  const { client, databaseUrl } = cluster;
  await cluster.startWorker();
  const heard = listen(cluster);
  const { campaign, runs } = await finish(
    client,
    (await client.launch({ ...QUICK, runs: 150, training: { outerSteps: 1, innerSteps: 10, lbfgsSteps: 1 } })).id,
  );
  expect(campaign.runs.converged).toBe(150);
  const bundles = heard
    .filter(({ subject }) => subject.startsWith('ritzscape.jobs.'))
    .map(({ data }) => decodePacket(data));
  expect(Math.max(...bundles.map(({ count }) => count))).toBeGreaterThan(1);

  const [early, late] = [runs[0].id, runs[149].id];
  expect((await client.run(early)).retrainedOn).toBeUndefined();
  expect(await client.run(late)).toMatchObject({
    retrainedOn: runs[149].engine,
    history: expect.arrayContaining([expect.anything()]),
  });
  const points = [0.1, 0.4, 0.8];
  const [kept, values] = [await client.run(early), await client.evaluate(early, points)];
  await postgres.query(databaseUrl, 'delete from traces');
  expect(await client.run(early)).toEqual({ ...kept, retrainedOn: kept.engine });
  expect(await client.evaluate(early, points)).toEqual(values);
});
