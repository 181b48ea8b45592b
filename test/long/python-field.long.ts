import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { standardPose } from '../../services/landscape/shape/pose.ts';
import { runSeed } from '../../services/model/random.ts';
import { executeJob } from '../../services/worker/execute.ts';
import { finish } from '../support/catalog.ts';
import { startCluster } from '../support/cluster.ts';
import { scratchFolder, startProcess } from '../support/processes.ts';
import { startPostgres } from '../support/servers.ts';
import { PYTHON } from '../support/system-packages.ts';

const CAMPAIGN = {
  preset: 'zoo',
  refine: { grid: 128 },
  runs: 1,
  seed: 1,
  features: { kind: 'separable', maxFrequency: 1 },
};
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

it('carries a 128³ field over NATS and Postgres to the Python example, bit for bit', async () => {
  const cluster = await startCluster(await startPostgres());
  await cluster.startWorker();
  const { id } = await cluster.client.launch(CAMPAIGN);
  const job = { ...planCampaign(CAMPAIGN), seed: runSeed(1, 0) };
  const landed = await executeJob({ ...job, task: { kind: 'start' } });
  const { field } = (await executeJob({ ...job, task: { kind: 'certify', field: landed.outcome.landing.field } }))
    .outcome.landing;
  await finish(cluster.client, id);

  const folder = scratchFolder();
  const file = join(folder, 'state.npy');
  execFileSync('sh', ['-c', 'protoc -I proto --python_out="$0" proto/ritzscape/v1/*.proto', folder]);
  const python = startProcess(PYTHON, ['docs/examples/load_state.py', cluster.coordinator.grpc, file], {
    env: { PYTHONPATH: folder },
  });
  expect(await python.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('shape (128, 128, 128)') });
  expect(digest(readFileSync(file).subarray(-8 * 128 ** 3))).toBe(
    digest(standardPose(job.problem, field).field.values),
  );
  await cluster.expectNothingLeft();
});
