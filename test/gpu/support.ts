import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { exploreOn } from '../support/catalog.ts';
import { REFERENCE } from '../support/reference.ts';
import { relativeError } from '../support/shapes.ts';

export const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
export const CUDA_STAND_IN = {
  NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(fixture('redirect-cuda.cjs'))}`,
};

const SMALL = {
  preset: 'paper-1d',
  network: { width: 8, blocks: 1 },
  features: { kind: 'separable', maxFrequency: 1 },
};
export const BRIEF = { points: 32, outerSteps: 1, innerSteps: 5, lbfgsSteps: 0 };
export const ENDLESS = { ...BRIEF, outerSteps: 10_000, innerSteps: 10_000 };

export function jobOf(engine = 'auto', training = BRIEF) {
  const { problem, settings } = planCampaign({ ...SMALL, engine, training });
  return { key: { campaignId: 'c-0', runIndex: 0, step: 0 }, problem, settings, seed: 1, task: { kind: 'start' } };
}

export const never = () => new AbortController().signal;

/** Starts a job that never ends, and returns once it is training. */
export function startEndless(executor) {
  const abort = new AbortController();
  return new Promise((resolve, reject) => {
    const onProgress = () => resolve({ failure, abort: () => abort.abort() });
    const failure = executor.run(jobOf('auto', ENDLESS), abort.signal, onProgress).catch((error) => error);
    failure.then(reject);
  });
}

function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

export const isAlive = (pid) => /^State:\s+[^Z\s]/m.test(procFile(pid, 'status'));

/** The process ids of the device processes that `parent` has started. */
export function deviceProcesses(parent = process.pid) {
  return readdirSync('/proc')
    .map(Number)
    .filter((pid) => procFile(pid, 'status').includes(`PPid:\t${parent}\n`))
    .filter((pid) => procFile(pid, 'cmdline').includes('gpu/child.js'));
}

export const visibleTo = (pid) => /(?:^|\0)CUDA_VISIBLE_DEVICES=([^\0]*)/.exec(procFile(pid, 'environ'))[1];

export async function expectBothMinimizers(engine, name) {
  const database = await openEmbedded();
  try {
    const { states, runs } = await exploreOn(database, new LocalQueue(1, engine), {
      ...SMALL,
      features: [0.1, 3].map((amplitude) => ({ ...SMALL.features, amplitude })),
      training: { points: 64, outerSteps: 4, innerSteps: 10, learningRate: 0.02, lbfgsSteps: 2 },
      runs: 2,
      // Its two runs stay in their basins when the learning rate moves by a tenth, so rounding cannot decide.
      seed: 29,
    });
    expect(states.map(({ energy }) => energy)).toEqual([
      expect.closeTo(REFERENCE.line.layer, 9),
      expect.closeTo(REFERENCE.line.uniform, 9),
    ]);
    expect(runs).toMatchObject(Array(2).fill({ status: 'converged', engine: expect.stringMatching(name) }));
    // Refinement alone could reach these states, so the networks must be close too.
    for (const run of runs) expect(relativeError(run.network.energy, run.energy)).toBeLessThan(0.25);
  } finally {
    await database.close();
  }
}
