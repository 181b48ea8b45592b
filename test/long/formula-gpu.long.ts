import { createRequire } from 'node:module';
import { afterEach, expect, it, vi } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { referenceEngine } from '../../services/ritz/engines/reference.ts';
import { Executor } from '../../services/worker/executor.ts';
import { loneStart } from '../../services/worker/lone-start.ts';
import { trainAlone } from '../../services/worker/train-network.ts';
import { PRECIPITATE, TINY } from '../formula/start-cases.ts';
import { CUDA_STAND_IN, fixture, never } from '../gpu/support.ts';
import { swiftShader } from '../gpu/swiftshader.ts';
import { relativeError } from '../support/shapes.ts';

createRequire(import.meta.url)(fixture('redirect-cuda.cjs'));
afterEach(() => vi.unstubAllEnvs());

it.each([
  ['cuda', () => ({ ...CUDA_STAND_IN, CUDA_VISIBLE_DEVICES: '0' })],
  ['webgpu', swiftShader],
])('two fields train on %s as on the reference', async (engine, environment) => {
  for (const [name, value] of Object.entries(environment())) vi.stubEnv(name, value);
  const job = loneStart(planCampaign({ ...PRECIPITATE, ...TINY, engine }), 1, 0);
  const executor = await Executor.open({ engine, threads: 1 });
  try {
    const [{ outcome, training }, exact] = [await executor.run(job, never()), await trainAlone(referenceEngine, job)];
    expect([outcome.kind, training.engine]).toEqual(['landed', expect.stringContaining(engine)]);
    expect(relativeError(training.history.at(-1).energy, exact.training.history.at(-1).energy)).toBeLessThan(1e-3);
  } finally {
    await executor.close();
  }
});
