// The process that holds one device. Imports wait until they are needed, so that finding an adapter is quick.
import { Worker } from 'node:worker_threads';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import { cudaEngine, isShortOfTensorIds } from '../../ritz/engines/cuda.ts';
import type { CheckedEngine } from '../../ritz/engines/gradient-check.ts';
import { findAdapter, webgpuEngine } from '../../ritz/engines/webgpu.ts';
import type { Answers, Device, Reply, Request } from './protocol.ts';

let engine: CheckedEngine | undefined;

function reply(message: Reply): void {
  process.send?.(message);
}

async function openDevice(device: Device): Promise<CheckedEngine> {
  const { checkGradient, GPU_CHECK } = await import('../../ritz/engines/gradient-check.ts');
  const unchecked = await (device.engine === 'cuda' ? cudaEngine(device.label) : webgpuEngine());
  const remedy = "Update the GPU's driver, or use another engine.";
  const { checkPopulation } = await import('../../ritz/population/check.ts');
  return checkPopulation(await checkGradient(unchecked, GPU_CHECK, remedy), remedy);
}

async function answer(request: Request): Promise<Answers[keyof Answers]> {
  if (request.kind === 'adapter') return findAdapter();
  engine ??= await openDevice(request.device);
  switch (request.kind) {
    case 'check':
      return { gradientError: engine.gradientError };
    case 'time':
      return (await import('../time-runs.ts')).timeTrial(engine, request.trial, request.device.memoryBytes);
    case 'train': {
      const { trainBatch } = await import('./train-batch.ts');
      return trainBatch(engine, request.jobs, request.device.memoryBytes, (share) =>
        reply({ kind: 'progress', share }),
      );
    }
  }
}

new Worker(new URL('./lifeline.js', import.meta.url));
// Schedulers signal every process of a job. What becomes of the work is for the parent to decide.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('message', async (request: Request) => {
  try {
    const answered = await answer(request);
    const isSpent = 'device' in request && request.device.engine === 'cuda' && (await isShortOfTensorIds());
    reply({ kind: 'answer', answer: answered, isSpent });
  } catch (error) {
    reply({ kind: 'error', message: messageOf(error), isUnavailable: error instanceof UnavailableError });
  }
});
