import * as tf from '@tensorflow/tfjs-core';
import { expect, vi } from 'vitest';

/** These only give a buffer another name. */
const FREE_KERNELS = ['Reshape', 'Identity'];

/** The kernels that `work` runs on this thread, and its read-backs. */
export async function count(work) {
  const engine = tf.engine();
  const counts = { launches: 0, reads: 0, kernels: new Set() };
  const reads = ['read', 'readSync'].map((method) => vi.spyOn(engine, method));
  // A spy would keep every call's arguments.
  engine.runKernel = (name, ...rest) => {
    counts.kernels.add(name);
    if (!FREE_KERNELS.includes(name)) counts.launches++;
    return Object.getPrototypeOf(engine).runKernel.call(engine, name, ...rest);
  };
  await work().finally(() => delete engine.runKernel);
  counts.reads = reads.flatMap(({ mock }) => mock.calls).length;
  vi.restoreAllMocks();
  return counts;
}

/** `together` counts 64 networks, and `alone` one. */
export function expectAThirtieth({ alone, together }) {
  for (const each of ['launches', 'reads']) {
    expect(together[each]).toBeGreaterThan(0);
    expect(together[each] / 64).toBeLessThanOrEqual(alone[each] / 30);
  }
}
