import type { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu';
import { UnavailableError } from '../../model/errors.ts';
import type { Engine } from './engine.ts';

const SOFTWARE_ADAPTERS = /swiftshader|llvmpipe|lavapipe|basic.render/i;

/** What training counts on, of a card that does not tell its memory. */
export const UNKNOWN_MEMORY_BYTES: number = 2 ** 31;

export interface Adapter {
  label: string;
  isSoftware: boolean;
  /** How much of its memory training may count on. */
  memoryBytes: number;
}

/** Dawn lives only as long as something refers to it, and TensorFlow.js looks for it on `navigator`. */
async function startDawn(): Promise<GPU> {
  const { create, globals } = await import('webgpu');
  const scope = Object.assign(globalThis, globals) as { navigator?: { gpu?: GPU } };
  scope.navigator ??= {};
  scope.navigator.gpu ??= create([]);
  return scope.navigator.gpu;
}

/** The adapter that TensorFlow.js will take. Finding it does not load TensorFlow.js. */
export async function findAdapter(): Promise<Adapter> {
  const adapter = await (await startDawn()).requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    throw new UnavailableError(
      "WebGPU found no adapter. Install the GPU's driver; on Linux, its Vulkan driver and the loader (libvulkan1).",
    );
  }
  const { device, description, isFallbackAdapter } = adapter.info;
  const isSoftware = isFallbackAdapter || SOFTWARE_ADAPTERS.test(`${device} ${description}`);
  const name = device.replace(/-+$/, '') || description;
  // WebGPU does not tell a device's memory, only the largest buffer that it would try to make. That can be 1 TiB.
  const memoryBytes = Math.min(adapter.limits.maxBufferSize, UNKNOWN_MEMORY_BYTES);
  return { label: isSoftware ? `${name}, software` : name, isSoftware, memoryBytes };
}

export async function webgpuEngine(): Promise<Engine> {
  const { label } = await findAdapter();
  // The backend registers itself on import, and only if Dawn is already there.
  const { webgpu_util } = await import('@tensorflow/tfjs-backend-webgpu');
  const [{ tensorEngine }, tf] = await Promise.all([import('./tensor.ts'), import('@tensorflow/tfjs-core')]);
  // Left to choose, it sums long products with atomics, in an order that changes from run to run.
  tf.env().set('WEBGPU_MATMUL_PROGRAM_TYPE', webgpu_util.MatMulProgramType.MatMulPackedProgram);
  if (!(await tf.setBackend('webgpu'))) {
    throw new UnavailableError(`WebGPU did not start on ${label}. Update the GPU's driver.`);
  }
  const backend = tf.backend() as WebGPUBackend;
  (await import('./webgpu-sines.ts')).installAccurateSines(backend);
  (await import('./webgpu-products.ts')).installBoundedProducts(backend);

  // A command that fails, as for want of memory, throws nothing and leaves stale numbers to be read.
  let failure: string | undefined;
  backend.device.onuncapturederror = ({ error }: GPUUncapturedErrorEvent): void => {
    const isFull = error instanceof GPUOutOfMemoryError || /exceeds the max buffer size/i.test(error.message);
    failure ??= error.message.split('\n')[0] + (isFull ? ' It is out of memory, so lower training.points.' : '');
  };
  return tensorEngine(`webgpu (${label})`, 'webgpu', {
    check(): void {
      if (failure) throw new Error(`WebGPU failed: ${failure}`);
    },
    // A freed buffer is kept for a tensor of just its size, which the next population may not have.
    trim(): void {
      if (backend.bufferManager.getNumUsedBuffers() === 0) backend.bufferManager.dispose();
    },
  });
}
