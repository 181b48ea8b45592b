// What a device cannot hold. The CUDA stand-in plays the device, and a mock plays Dawn.
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { findAdapter } from '../../services/ritz/engines/webgpu.ts';
import { membersIn } from '../../services/ritz/population/footprint.ts';
import { footprintOfRun } from '../../services/worker/gpu/batches.ts';
import { DevicePool } from '../../services/worker/gpu/device-pool.ts';
import { DeviceProcess } from '../../services/worker/gpu/device-process.ts';
import { CUDA_STAND_IN, deviceProcesses, jobOf, never } from './support.ts';

const limits = vi.hoisted(() => ({ maxBufferSize: 0 }));
vi.mock('webgpu', () => ({
  globals: {},
  create: () => ({ requestAdapter: async () => ({ info: { device: 'card', description: '' }, limits }) }),
}));
afterEach(() => vi.restoreAllMocks());

async function poolOn(id) {
  const environment = { ...CUDA_STAND_IN, CUDA_VISIBLE_DEVICES: id };
  const pool = await DevicePool.open([{ engine: 'cuda', label: id, memoryBytes: 2 ** 40, environment }]);
  onTestFinished(() => pool.close());
  return pool;
}

it.each([
  [2 ** 40, 2 ** 31],
  [2 ** 28, 2 ** 28],
])('an adapter whose largest buffer is %d bytes is counted on for %d', async (largest, counted) => {
  limits.maxBufferSize = largest;
  expect((await findAdapter()).memoryBytes).toBe(counted);
});

it('trains a lone run that does not fit in chunks, and fails it only if those do not fit either', async () => {
  const pool = await poolOn('0');
  const asked = vi.spyOn(DeviceProcess.prototype, 'ask');
  const room = () => asked.mock.calls.map(([{ device }]) => membersIn(device.memoryBytes, footprintOfRun(jobOf())));
  asked.mockRejectedValueOnce(new Error('OOM when allocating tensor'));
  expect((await pool.train(jobOf(), never())).training.engine).toBe('cuda (0)');
  expect(room()).toEqual([128, 0]);
  asked.mockRejectedValueOnce(new Error('OOM when allocating tensor'));
  await expect(pool.train(jobOf(), never())).rejects.toThrow('OOM');
  expect(deviceProcesses()).toHaveLength(1);
});

it('retires a CUDA process that is short of tensor ids, and loses no work by it', async () => {
  const pool = await poolOn('6');
  expect(deviceProcesses()).toEqual([]);
  expect((await pool.train(jobOf(), never())).training.engine).toBe('cuda (6)');
  expect(deviceProcesses()).toEqual([]);
});
