import { expect, it, vi } from 'vitest';

const card = (msPerStep, more) => ({ msPerStep, isSoftware: false, ...more });

/** Chooses for one thread that takes 1 ms a step, among devices with made-up timings. */
async function choose({ visible, runs, ...devices }) {
  vi.resetModules().stubEnv('CUDA_VISIBLE_DEVICES', visible);
  vi.doMock('../../services/worker/gpu/find-devices.ts', () => ({
    findDevices: async (engine) =>
      devices[engine]?.map((each) => ({ ...each, engine })) ?? Promise.reject(new Error('missing')),
  }));
  vi.doMock('../../services/worker/measure.ts', () => ({
    measureEngine: async () => ({ msPerStep: 1 }),
    measureDevices: async (found) =>
      found[0].isWrong ? Promise.reject(new Error('wrong')) : { ...found[0], workingDevices: found.length },
  }));
  const choice = await (await import('../../services/worker/fastest.ts')).fastestEngine(1, runs ? { runs } : {});
  return choice === 'auto' ? 'the CPU' : choice;
}

it.each([
  ['the CPU', 'there is no GPU', {}],
  ['the CPU', 'the GPU is slower', { cuda: [card(1.5)] }],
  ['cuda', 'two slower GPUs are faster together', { cuda: [card(1.5), card(1.5)] }],
  ['the CPU', 'there is only one run for the two', { cuda: [card(1.5), card(1.5)], runs: 1 }],
  ['webgpu', 'it is the fastest', { cuda: [card(0.5)], webgpu: [card(0.2)] }],
  ['cuda', 'the fastest fails its check', { cuda: [card(0.5)], webgpu: [card(0.2, { isWrong: true })] }],
  ['the CPU', 'a software adapter is faster', { webgpu: [card(0.2, { isSoftware: true })] }],
  ['the CPU', 'WebGPU might take a card that is not ours', { webgpu: [card(0.2)], visible: '1' }],
])('auto takes %s when %s', async (expected, _, machine) => {
  expect(await choose(machine)).toBe(expected);
});
