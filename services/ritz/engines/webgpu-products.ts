// The backend's matrix product reads whole tiles of its right operand, past the last row, and trusts the zeros of the
// left one to cancel them. In a batch those rows are the next matrix's, so one network's NaN would spread to another.
import type { WebGPUBackend, WebGPUProgram } from '@tensorflow/tfjs-backend-webgpu';

const READS_RIGHT_OPERAND = /fn mm_readB\(batch: i32, row: i32, col: i32\) -> (\S+) \{/;

function bounded(shader: string): string {
  if (!READS_RIGHT_OPERAND.test(shader))
    throw new Error('The WebGPU backend has an unknown matrix product. Install its version 4.22.0.');
  return shader.replace(READS_RIGHT_OPERAND, '$& if (row >= uniforms.dimInner) { return $1(0.0); }');
}

export function installBoundedProducts(backend: WebGPUBackend): void {
  const run = backend.runWebGPUProgram.bind(backend);
  backend.runWebGPUProgram = (program: WebGPUProgram, ...rest) => {
    if (program.shaderKey.startsWith('matMulPacked')) {
      const original = program.getUserCode.bind(program);
      program.getUserCode = () => bounded(original());
    }
    return run(program, ...rest);
  };
}
