import { describe, expect, it } from 'vitest';
import { WELLS } from '../support/functionals.ts';
import { cliJson, startProcess } from '../support/processes.ts';
import { fixture } from './support.ts';
import { swiftShader } from './swiftshader.ts';

Object.assign(process.env, swiftShader());

const SIZES = [
  [[1], { kind: 'separable' }, 1, 1, 8],
  [[2, 0.7], { kind: 'none' }, 17, 2, 65],
  [[1, 1.3, 0.8], { kind: 'random', count: 37, integer: false }, 49, 1, 131],
  [[1, 1.5, 0.8], { kind: 'cartesian' }, 100, 3, 77],
];
const WELL_SIZE = [[2, 0.7], { kind: 'cartesian', amplitude: 6 }, 9, 1, 1031];

// Each process spends most of its time compiling shaders, so they run side by side.
describe.concurrent('on SwiftShader', () => {
  const request = JSON.stringify({
    sizes: SIZES,
    wellSize: WELL_SIZE,
    wells: WELLS.map(({ well }) => well),
  });
  const measuring = startProcess(process.execPath, [fixture('measure-webgpu.mjs'), request]).ended;
  const measured = async () => {
    const { stdout, stderr } = await measuring;
    if (!stdout) throw new Error(stderr);
    // Dawn prints its errors on standard output.
    return JSON.parse(stdout.trim().split('\n').at(-1));
  };

  it('auto stays on the CPU', async () => {
    expect((await cliJson('bench step --seconds 0', { env: { RITZSCAPE_NATIVE: 'off' } })).engine).toBe('wasm');
  });

  const setups = [...SIZES.map((size) => `size ${JSON.stringify(size)}`), ...WELLS.map(({ name }) => name)];
  it.each([...setups.entries()])('the gradient agrees with the reference in case %i, %s', async (index) => {
    const { values, terms, gradient, pulled } = (await measured()).gaps[index];
    expect(Math.max(values, terms, pulled)).toBeLessThan(2e-5);
    expect(gradient).toBeLessThan(3e-4);
  });

  it('the wells are tried beyond both phases', async () => {
    const [min, max] = (await measured()).range;
    expect([min < -1.5, max > 1.5]).toEqual([true, true]);
  });

  it('no tensor or buffer is left in use', async () => {
    expect((await measured()).held).toEqual({ numTensors: 0, numBytesInGPU: 0 });
  });

  it('a failed allocation is an error, not a number', async () => {
    expect((await measured()).afterFailure).toMatch(/^WebGPU failed/);
  });
});
