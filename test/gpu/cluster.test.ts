// A GPU worker over NATS. The CUDA stand-in plays the device.
import { expect, it } from 'vitest';
import { MOST_MEMBERS } from '../../services/ritz/population/footprint.ts';
import { finish } from '../support/catalog.ts';
import { ENDLESS, sharedPostgres as postgres, QUICK, startCluster } from '../support/cluster.ts';
import { until } from '../support/processes.ts';
import { BRIEF, CUDA_STAND_IN } from './support.ts';

Object.assign(process.env, CUDA_STAND_IN, { CUDA_VISIBLE_DEVICES: '0' });

it("offers a device's slots only to the campaigns that train on it", async () => {
  const cluster = await startCluster(postgres);
  const { client } = cluster;
  await cluster.startWorker('--engine', 'cuda');
  const worker = async () => (await client.workers()).items[0];
  const small = { ...QUICK, network: { width: 4, blocks: 1 }, runs: 12, starts: 'random' };
  const { id } = await client.launch({ ...small, training: BRIEF });
  expect((await finish(client, id)).campaign.runs.converged).toBe(12);
  await expect.poll(worker, { timeout: 30_000 }).toMatchObject({ slots: 1 + 2 * MOST_MEMBERS, running: [] });

  const onThread = await client.launch({ ...small, training: ENDLESS.training, engine: 'wasm' });
  await until(async () => (await worker()).running.length > 0, 'a job');
  expect((await cluster.messages()).ritzscape_jobs).toBe(2);
  await client.cancel(onThread.id);

  await client.launch({ ...small, training: ENDLESS.training });
  await expect.poll(async () => (await worker()).running.length, { timeout: 30_000 }).toBe(12);
});
