import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { Executor } from '../../services/worker/executor.ts';
import { findDevices } from '../../services/worker/gpu/find-devices.ts';
import { cli, scratchFolder, startProcess, until } from '../support/processes.ts';
import {
  CUDA_STAND_IN,
  deviceProcesses,
  ENDLESS,
  fixture,
  isAlive,
  jobOf,
  never,
  startEndless,
  visibleTo,
} from './support.ts';

createRequire(import.meta.url)(fixture('redirect-cuda.cjs'));
Object.assign(process.env, CUDA_STAND_IN, { CUDA_VISIBLE_DEVICES: '2,7,5' });
afterEach(() => vi.unstubAllEnvs());

const NO_ADAPTER = { VK_ICD_FILENAMES: join(scratchFolder(), 'none.json') };

describe('with two sound devices and a wrong one', async () => {
  const executor = await Executor.open({ engine: 'cuda', threads: 1 });
  afterAll(() => executor.close());

  it('keeps one process for each sound device', () => {
    expect(deviceProcesses().map(visibleTo).sort()).toEqual(['2', '5']);
    expect(executor).toMatchObject({ engineName: 'cuda (device 2, device 5)', slots: 1 });
  });

  it('spreads runs over them, with the same result on each', async () => {
    const results = await Promise.all([1, 2].map(() => executor.run(jobOf(), never())));
    expect(results.map(({ training }) => training.engine).sort()).toEqual(['cuda (device 2)', 'cuda (device 5)']);
    expect(results[0].outcome).toMatchObject({ kind: 'landed', ...results[1].outcome });
  });

  it('certifies while both are busy, fails only the run whose process is killed, and stops the other on abort', async () => {
    const { landing } = (await executor.run(jobOf('native'), never())).outcome;
    const runs = await Promise.all([startEndless(executor), startEndless(executor)]);
    const certified = await executor.run({ ...jobOf(), task: { kind: 'certify', field: landing.field } }, never());
    expect(certified.outcome.kind).toBe('landed');

    const [victim, survivor] = deviceProcesses();
    process.kill(victim, 'SIGKILL');
    expect((await Promise.race(runs.map(({ failure }) => failure))).message).toMatch(
      /GPU process was killed by SIGKILL/,
    );
    expect(isAlive(survivor)).toBe(true);

    for (const { abort } of runs) abort();
    await until(() => !isAlive(survivor), 'the aborted process to end', 1);
    expect((await executor.run(jobOf(), never())).training.engine).toMatch(/^cuda/);
  });

  it('leaves no process once closed', async () => {
    await executor.close();
    expect(deviceProcesses()).toEqual([]);
  });
});

it("a training process ignores Ctrl-C, keeps off standard output, and dies with its parent's kill -9", async () => {
  const parent = startProcess(
    process.execPath,
    [fixture('train-forever.mjs'), JSON.stringify(jobOf('auto', ENDLESS))],
    {
      env: { CUDA_VISIBLE_DEVICES: '0' },
      detached: true,
    },
  );
  await parent.printed(/training/);
  const [child] = deviceProcesses(parent.pid);
  process.kill(-parent.pid, 'SIGINT');
  process.kill(child, 'SIGINT');
  await parent.printed(/still training/);
  expect(isAlive(child)).toBe(true);
  expect((await parent.stop('SIGKILL')).stdout).toBe('');
  await until(() => !isAlive(child), 'the orphan to end', 2);
});

it.each([
  [{ CUDA_VISIBLE_DEVICES: '7' }, /cuda \(device 7\) computes a wrong gradient/],
  [{ CUDA_VISIBLE_DEVICES: '8' }, /CUDA 11\.2 and cuDNN 8\.1/],
  [{ CUDA_VISIBLE_DEVICES: '' }, /hides every GPU/],
  [{ CUDA_VISIBLE_DEVICES: '-1,0' }, /hides every GPU/],
  [{ CUDA_VISIBLE_DEVICES: undefined, PATH: '' }, /Install the NVIDIA driver/],
  [{ STAND_IN: 'absent' }, /not installed.*npm install .*@tensorflow\/tfjs-node-gpu/],
])('with %j, cuda is refused', async (environment, message) => {
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  await expect(Executor.open({ engine: 'cuda' })).rejects.toMatchObject({
    name: 'UnavailableError',
    message: expect.stringMatching(message),
  });
  expect(deviceProcesses()).toEqual([]);
});

it('asks nvidia-smi for the cards, unless they are named, and for their memory', async () => {
  const folder = scratchFolder();
  const script = `#!/bin/sh
    case "$1" in
      *name) echo "GPU-1a2b, NVIDIA A100"; echo "GPU-3c4d, NVIDIA A100";;
      *memory.free) echo "GPU-1a2b, 40960 MiB"; echo "GPU-3c4d, 8192 MiB";;
    esac`;
  writeFileSync(join(folder, 'nvidia-smi'), script, { mode: 0o755 });
  vi.stubEnv('PATH', folder).stubEnv('CUDA_VISIBLE_DEVICES', undefined);
  expect(await findDevices('cuda')).toMatchObject(
    ['GPU-1a2b', 'GPU-3c4d'].map((id) => ({ label: 'NVIDIA A100', environment: { CUDA_VISIBLE_DEVICES: id } })),
  );
  const gibibytes = async (visible) => {
    vi.stubEnv('CUDA_VISIBLE_DEVICES', visible);
    return (await findDevices('cuda')).map(({ memoryBytes }) => memoryBytes / 2 ** 30);
  };
  expect(await gibibytes(undefined)).toEqual([20, 4]);
  expect(await gibibytes('GPU-1a,0,MIG-9')).toEqual([20, 4, 2]);
});

it('auto is silent when there is no adapter', async () => {
  const env = { ...NO_ADAPTER, STAND_IN: 'absent', CUDA_VISIBLE_DEVICES: undefined };
  expect(await cli('bench step --seconds 0', { env })).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^\S+ ms a step on native .*\n$/),
    stderr: '',
  });
});

it('diagnoses every engine', async () => {
  const env = { ...NO_ADAPTER, CUDA_VISIBLE_DEVICES: '0,8' };
  const { stdout } = await startProcess(process.execPath, [fixture('diagnose.mjs')], { env }).ended;
  const works = { available: true, gradientError: expect.closeTo(0, 4), msPerStep: expect.any(Number) };
  expect(JSON.parse(stdout)).toMatchObject([
    { engine: 'native', ...works },
    { engine: 'wasm', ...works },
    { engine: 'webgpu', available: false, devices: [], problem: expect.stringContaining('Vulkan driver') },
    { engine: 'cuda', ...works, devices: ['device 0', 'device 8'], problem: expect.stringContaining('use device 8') },
  ]);
});
