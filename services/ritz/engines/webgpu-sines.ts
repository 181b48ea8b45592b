// WGSL's own sine may be off by 2⁻¹¹. σ'' is singular at zero and magnifies that, to a fifth of the
// gradient in one of the tests. These kernels take its place, and keep float32's accuracy from −π to π.
import type { WebGPUBackend } from '@tensorflow/tfjs-backend-webgpu';
import * as tf from '@tensorflow/tfjs-core';

const WORKGROUP_SIZE = 128;

/** For each kernel, the angle within ±π/2 whose sine is the answer for `a`. */
const FOLDED_ANGLES = {
  Sin: `sign(a) * min(abs(a), ${Math.PI} - abs(a))`,
  Cos: `${Math.PI / 2} - abs(a)`,
};

/** Taylor's series to x¹¹, whose remainder is below 6e-8. */
function shaderFor(foldedAngle: string): string {
  return `
    fn main(index: i32) {
      if (index < uniforms.size) {
        let a = getAByOutputIndex(index);
        let x = ${foldedAngle};
        let s = x * x;
        let tail = 1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0));
        setOutputAtIndex(index, x * (1.0 - s / 6.0 * (1.0 - s / 20.0 * tail)));
      }
    }`;
}

export function installAccurateSines(backend: WebGPUBackend): void {
  for (const [kernelName, foldedAngle] of Object.entries(FOLDED_ANGLES)) {
    const kernelFunc: tf.KernelFunc = ({ inputs }) => {
      const angles = inputs.x as tf.TensorInfo;
      return backend.runWebGPUProgram(
        {
          shaderKey: `accurate${kernelName}`,
          variableNames: ['A'],
          outputShape: angles.shape,
          size: true,
          workgroupSize: [WORKGROUP_SIZE, 1, 1],
          dispatchLayout: { x: [...angles.shape.keys()] },
          dispatch: [Math.ceil(tf.util.sizeFromShape(angles.shape) / WORKGROUP_SIZE), 1, 1],
          getUserCode: () => shaderFor(foldedAngle),
        },
        [angles],
        'float32',
      );
    };
    tf.unregisterKernel(kernelName, 'webgpu');
    tf.registerKernel({ kernelName, backendName: 'webgpu', kernelFunc });
  }
}
