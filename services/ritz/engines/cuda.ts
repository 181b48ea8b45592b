import { createRequire } from 'node:module';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import type { Engine } from './engine.ts';
import { installAdvice } from './gpu-packages.ts';

const require = createRequire(import.meta.url);

/**
 * The package numbers its tensors in 32 bits, and frees none after the 2³¹st (tensorflow/tfjs 8735). A process retires
 * at an eighth of that, which leaves the rest for its last batch.
 */
const MOST_TENSORS = 2 ** 28;

/** Each of the package's tensors is wrapped in one of the core library's, whose count does not overflow. */
export async function isShortOfTensorIds(): Promise<boolean> {
  const tf = await import('@tensorflow/tfjs-core');
  return tf.tidy(() => tf.scalar(0).id) > MOST_TENSORS;
}

/** The package calls these two, which Node 23 removed. */
function restoreRemovedUtilities(): void {
  const util = require('node:util');
  util.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  util.isArray ??= Array.isArray;
}

/** The engine on the one device that CUDA_VISIBLE_DEVICES leaves to this process. */
export async function cudaEngine(label: string): Promise<Engine> {
  restoreRemovedUtilities();
  try {
    require('@tensorflow/tfjs-node-gpu');
  } catch (error) {
    throw new UnavailableError(
      `The cuda engine did not load: ${messageOf(error).split('\n')[0]}\n` +
        `Its install script must run, and downloads TensorFlow. Install it again: ${installAdvice('cuda')}`,
    );
  }
  const [{ tensorEngine }, tf] = await Promise.all([import('./tensor.ts'), import('@tensorflow/tfjs-core')]);
  // Without its CUDA libraries, TensorFlow carries on with the CPU.
  const backend = (await tf.setBackend('tensorflow')) ? (tf.backend() as { isUsingGpuDevice?: boolean }) : undefined;
  if (!backend?.isUsingGpuDevice) {
    throw new UnavailableError(
      `TensorFlow cannot use ${label}. It needs the NVIDIA driver, with CUDA 11.2 and cuDNN 8.1 on the library path.`,
    );
  }
  return tensorEngine(`cuda (${label})`, 'tensorflow');
}
