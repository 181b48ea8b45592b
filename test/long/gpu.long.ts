import { expect, it } from 'vitest';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { count, expectAThirtieth } from '../gpu/counts.ts';
import { alone, runsOf, together } from '../gpu/fixtures/populations.mjs';
import { countedRuns, DOOMED, expectAlike, POPULATIONS } from '../gpu/populations.ts';
import { deviceProcesses, expectBothMinimizers, fixture } from '../gpu/support.ts';
import { swiftShader } from '../gpu/swiftshader.ts';
import { cli, startProcess } from '../support/processes.ts';

async function trainOnSwiftShader(request) {
  const words = [fixture('train-on-webgpu.mjs'), JSON.stringify(request)];
  const { stdout, stderr } = await startProcess(process.execPath, words, { env: swiftShader() }).ended;
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

it('on SwiftShader, a campaign reaches the reference energies, and leaves no process', async () => {
  Object.assign(process.env, swiftShader());
  await expectBothMinimizers('webgpu', /^webgpu \(swiftshader.*software\)$/);
  expect(deviceProcesses()).toEqual([]);
});

it('on SwiftShader, a population matches its runs on wasm beside one that diverges, and leaves no tensor', async () => {
  const request = { populations: [[...POPULATIONS['Sobol points'], DOOMED]], aloneOn: 'wasm' };
  const {
    comparisons: [members],
    held,
  } = await trainOnSwiftShader(request);
  for (const member of members.slice(0, 3)) expectAlike(member);
  expect(members[3].divergences).toEqual(Array(2).fill(expect.stringMatching(/^training diverged.* at step 1\./)));
  expect(held).toEqual({ numTensors: 0, numBytesInGPU: 0 });
});

it('on SwiftShader, every kind of population matches its runs trained alone there, for a thirtieth of the cost', async () => {
  const request = { populations: Object.values(POPULATIONS), counted: countedRuns({ outerSteps: 1, innerSteps: 10 }) };
  const { comparisons, counts } = await trainOnSwiftShader(request);
  console.log(counts);
  expect(comparisons).toHaveLength(request.populations.length);
  for (const member of comparisons.flat()) expectAlike(member);
  expectAThirtieth(counts);
});

it('on SwiftShader, bench step prints only its JSON, and exits', async () => {
  const { code, stdout, stderr } = await cli('bench step --engine webgpu --width 8 --points 32 --seconds 0 --json', {
    env: swiftShader(),
  });
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ engine: expect.stringMatching(/^webgpu/), steps: 3 });
});

it('on wasm, a whole default training of 64 networks takes a thirtieth of the kernels and read-backs for each', async () => {
  const [wasm, runs] = [await openEngine('wasm'), runsOf(countedRuns())];
  const counts = { alone: await count(() => alone(wasm, runs[0])), together: await count(() => together(wasm, runs)) };
  console.log(counts);
  expectAThirtieth(counts);
});
