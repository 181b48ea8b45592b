// How a worker fills a device. The CUDA stand-in plays the device.
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openEmbedded } from '../../db/embedded.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { UnavailableError } from '../../services/model/errors.ts';
import { SILENT_LOG } from '../../services/model/log.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { bytesOf, MOST_MEMBERS } from '../../services/ritz/population/footprint.ts';
import { Executor } from '../../services/worker/executor.ts';
import { footprintOfRun, nextBatch } from '../../services/worker/gpu/batches.ts';
import { DeviceProcess } from '../../services/worker/gpu/device-process.ts';
import { ThreadPool } from '../../services/worker/thread-pool.ts';
import { exploreOn } from '../support/catalog.ts';
import { until } from '../support/processes.ts';
import { BRIEF, CUDA_STAND_IN, deviceProcesses, ENDLESS, fixture, jobOf, never } from './support.ts';

createRequire(import.meta.url)(fixture('redirect-cuda.cjs'));
Object.assign(process.env, CUDA_STAND_IN, { CUDA_VISIBLE_DEVICES: '0' });

const { ask } = DeviceProcess.prototype;
const asked = vi.spyOn(DeviceProcess.prototype, 'ask');
const requests = (kind) => asked.mock.calls.map(([request]) => request).filter((request) => request.kind === kind);
const batches = () => requests('train').map(({ jobs }) => jobs.map(({ seed }) => seed));
afterEach(() => {
  asked.mockReset();
  vi.unstubAllEnvs();
});

const seeded = (seed, job = jobOf()) => ({ ...job, seed });
const withFeatures = (job, features) => ({
  ...job,
  settings: { ...job.settings, features: [{ weight: 1, amplitude: 1, ...features }] },
});
const BYTES = bytesOf(footprintOfRun(jobOf()));

describe('the next batch', () => {
  const take = (jobs, bytes, devices = 1) =>
    nextBatch(
      jobs.map((job, at) => ({ at, footprint: footprintOfRun(job) })),
      bytes,
      devices,
    ).taken.map(({ at }) => at);
  const wide = withFeatures(jobOf(), { kind: 'separable', maxFrequency: 64 });
  const penalized = withFeatures(jobOf(), { kind: 'none' });

  it.each([
    ['is as large as memory allows', Array(9).fill(jobOf()), 3.5, [0, 1, 2]],
    ['passes over another schedule', [jobOf(), jobOf('auto', ENDLESS), jobOf()], 9, [0, 2]],
    ['takes a wider map if all fit once padded', [jobOf(), wide, jobOf()], 99, [0, 1, 2]],
    ['passes over it otherwise', [jobOf(), wide, jobOf()], 3, [0, 2]],
    ['is one run if that is too large', [jobOf(), jobOf()], 0.5, [0]],
    ['is one run in the boundary-penalty mode', [penalized, penalized, jobOf()], 9, [0]],
  ])('%s', (_, jobs, room, expected) => expect(take(jobs, room * BYTES)).toEqual(expected));

  it('leaves a share to each idle device, and has a limit', () => {
    expect(take(Array(9).fill(jobOf()), 2 ** 40, 2)).toHaveLength(5);
    expect(take(Array(200).fill(jobOf()), 2 ** 40)).toHaveLength(MOST_MEMBERS);
  });
});

describe('a worker with one device and one thread', async () => {
  const warnings = [];
  const log = { ...SILENT_LOG, warn: (details, message) => warnings.push({ ...details, message }) };
  const executor = await Executor.open({ engine: 'cuda', threads: 1, log });
  beforeEach(() => void warnings.splice(0));
  afterAll(() => executor.close());
  const runAll = (jobs) => Promise.all(jobs.map((job) => executor.run(job, never())));

  it('trains jobs together, or alone in the boundary-penalty mode, and they land as on a thread', async () => {
    const jobs = [seeded(1), seeded(2, withFeatures(jobOf(), { kind: 'none' })), seeded(3)];
    const results = await runAll(jobs);
    expect(batches()).toEqual([[1, 3], [2]]);
    const expected = await runAll(jobs.map((job) => ({ ...job, settings: { ...job.settings, engine: 'native' } })));
    for (const [at, { training, outcome }] of results.entries()) {
      expect(training.engine).toBe('cuda (device 0)');
      expect(training.report.energy / expected[at].training.report.energy).toBeCloseTo(1, 4);
      expect(outcome.kind).toBe(expected[at].outcome.kind);
    }
  });

  it('aborts one job of a batch at once, and the others land from the same process', async () => {
    const before = deviceProcesses();
    const abort = new AbortController();
    asked.mockImplementationOnce(function (...given) {
      queueMicrotask(() => abort.abort());
      return ask.apply(this, given);
    });
    const aborted = executor.run(seeded(1), abort.signal).catch((error) => error);
    const others = runAll([seeded(2), seeded(3)]);
    expect(await Promise.race([aborted, others])).toMatchObject({ name: 'AbortError' });
    expect((await others).map(({ outcome }) => outcome.kind)).toEqual(['landed', 'landed']);
    expect([batches(), deviceProcesses()]).toEqual([[[1, 2, 3]], before]);
  });

  it('halves a batch that fails, until only the job to blame does', async () => {
    asked.mockImplementation(function (request, ...rest) {
      return request.jobs.some(({ seed }) => seed === 2)
        ? Promise.reject(new Error('crashed'))
        : ask.call(this, request, ...rest);
    });
    const outcomes = await Promise.allSettled([1, 2, 3, 4].map((seed) => executor.run(seeded(seed), never())));
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled', 'fulfilled']);
    expect(batches()).toEqual([[1, 2, 3, 4], [1, 2], [1], [2], [3, 4]]);
    expect(warnings).toMatchObject([4, 2].map((runs) => ({ runs, reason: 'crashed' })));
  });

  it('takes a batch of jobs that name an engine which it lacks, and says so once', async () => {
    asked.mockRejectedValueOnce(new UnavailableError('no adapter'));
    const job = jobOf('webgpu');
    expect((await executor.run(job, never())).training.engine).toBe('cuda (device 0)');
    const running = runAll([job, job]);
    expect(executor.hasRoomFor(1, job)).toBe(true);
    await running;
    expect(warnings).toMatchObject([{ engine: 'webgpu' }]);
  });

  it('takes no more jobs for its thread than that can do, however many it takes for the device', async () => {
    const abort = new AbortController();
    const grid = { ...jobOf(), settings: { ...jobOf().settings, method: 'grid' } };
    const jobs = [jobOf(), grid].map((job) => executor.run(job, abort.signal).catch(() => {}));
    expect(executor.slots).toBe(1 + 2 * MOST_MEMBERS);
    expect([executor.hasRoomFor(1, jobOf()), executor.hasRoomFor(1, grid)]).toEqual([true, false]);
    abort.abort();
    await Promise.all(jobs);
  });

  it('lets a batch grow while the thread is behind', async () => {
    const refining = [];
    const spy = vi
      .spyOn(ThreadPool.prototype, 'run')
      .mockImplementation(() => new Promise((end) => refining.push(end)));
    onTestFinished(() => spy.mockRestore());
    const jobs = [runAll([1, 2, 3, 4].map((seed) => seeded(seed)))];
    await until(() => refining.length > 0, 'the first batch');
    for (const seed of [5, 6]) {
      jobs.push(runAll([seeded(seed)]));
      // Longer than an idle device waits for company.
      await sleep(300);
    }
    expect(batches()).toHaveLength(1);
    spy.mockResolvedValue({});
    refining[0]({});
    await Promise.all(jobs);
    expect(batches()).toEqual([
      [1, 2, 3, 4],
      [5, 6],
    ]);
  });

  it('goes back to whole batches after a crash whose log only mentions memory', async () => {
    const banner = 'Created device /device:GPU:0 with 38380 MB memory: -> device: 0. BFC allocator ready';
    asked.mockRejectedValueOnce(new Error(`the GPU process was killed by SIGSEGV: ${banner}`));
    await runAll([1, 2, 3, 4].map((seed) => seeded(seed)));
    await runAll([5, 6, 7].map((seed) => seeded(seed)));
    expect(batches()).toEqual([
      [1, 2, 3, 4],
      [1, 2],
      [3, 4],
      [5, 6, 7],
    ]);
    expect(warnings).toMatchObject([{ message: 'a batch failed, and is trained again in halves' }]);
  });

  it('keeps to smaller batches once the device has run out of memory', async () => {
    asked.mockRejectedValueOnce(new Error('OOM when allocating tensor'));
    await runAll([1, 2, 3, 4].map((seed) => seeded(seed)));
    await runAll([5, 6, 7].map((seed) => seeded(seed)));
    expect(batches()).toEqual([[1, 2, 3, 4], [1, 2], [3, 4], [5, 6], [7]]);
    expect(executor.slots).toBe(5);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('RITZSCAPE_GPU_MEMORY') }]);
  });

  it('refines one batch while the device trains the next, and kills that when none of it is wanted', async () => {
    const abort = new AbortController();
    const first = runAll([seeded(1), seeded(2)]);
    const endless = [3, 4].map((seed) =>
      executor.run(seeded(seed, jobOf('auto', ENDLESS)), abort.signal).catch(() => {}),
    );
    expect((await first).map(({ outcome }) => outcome.kind)).toEqual(['landed', 'landed']);
    expect(batches()).toEqual([
      [1, 2],
      [3, 4],
    ]);
    abort.abort();
    await Promise.all(endless);
    await until(() => deviceProcesses().length === 0, 'the process to end', 5);
  });
});

const SWEEP = {
  dim: 1,
  epsilon: 0.05,
  mass: [0.1, 0.2],
  network: { width: 4, blocks: 1 },
  training: BRIEF,
  runs: 12,
  starts: 'random',
};

it("a sweep's runs fill batches of the size that the device's memory holds", async () => {
  const plan = planCampaign(SWEEP);
  const largest = Math.max(...Array.from({ length: 20 }, (_, seed) => bytesOf(footprintOfRun({ ...plan, seed }))));
  vi.stubEnv('RITZSCAPE_GPU_MEMORY', String(8 * largest));
  const database = await openEmbedded();
  onTestFinished(() => database.close());
  const { runs } = await exploreOn(database, new LocalQueue(1, 'cuda'), SWEEP);
  expect(runs.filter(({ status, engine }) => status === 'converged' && /^cuda/.test(engine))).toHaveLength(24);
  expect(Math.max(...batches().map(({ length }) => length))).toBe(8);
});

it("auto times the campaign's own networks, as many as it has, and decides for each size", async () => {
  // The stand-in does time them, but only a made-up answer is sure to win or lose.
  asked.mockImplementation(async function (request, ...rest) {
    if (request.kind !== 'time') return ask.call(this, request, ...rest);
    const { steps } = await ask.call(this, { ...request, trial: { ...request.trial, seconds: 0 } }, ...rest);
    timedSteps.push(steps);
    return { steps, msPerStep: request.trial.runs > 10 ? 1e-9 : 1e9 };
  });
  const timedSteps = [];
  const executor = await Executor.open({ engine: 'auto', threads: 1 });
  onTestFinished(() => executor.close());
  const plans = [SWEEP, { ...SWEEP, runs: 1, network: { width: 5, blocks: 1 } }].map(planCampaign);
  for (const plan of plans) await executor.prepare(plan);
  const engines = [];
  for (const { problem, settings } of plans)
    engines.push((await executor.run({ ...jobOf(), problem, settings }, never())).training.engine);
  expect(engines).toEqual(['cuda (device 0)', expect.stringMatching(/^native/)]);
  expect(requests('time').map(({ trial }) => [trial.settings.network.width, trial.runs])).toEqual([
    [4, 24],
    [5, 2],
  ]);
  expect(timedSteps[0] / timedSteps[1]).toBe(24 / 2);
});
