import { BINARY, UNARY } from '../formula/node.ts';
import { type Instruction, OPERATIONS, type Tape } from '../formula/tape.ts';
import { addon, type Kernels } from './addon.ts';
import type { Vector } from './vectors.ts';

/** Over `count` samples. No output may be an input. */
export type RunTape = (
  tape: Tape,
  count: number,
  inputs: readonly Vector[],
  outputs: readonly Vector[],
  sums: Vector,
) => void;

const BLOCK = 512;

function compute({ operation, c, d }: Instruction, out: Vector, a: Vector, b: Vector, size: number): void {
  if (operation === 'number') out.fill(c);
  else if (operation === 'affine') for (let at = 0; at < size; at++) out[at] = c * a[at] + d;
  else if (operation === 'addScaled') for (let at = 0; at < size; at++) out[at] = a[at] + c * b[at];
  else if (operation === 'product') for (let at = 0; at < size; at++) out[at] = a[at] * b[at];
  else if (operation === 'reciprocal') for (let at = 0; at < size; at++) out[at] = 1 / a[at];
  else if (operation === 'sqrt') for (let at = 0; at < size; at++) out[at] = Math.sqrt(a[at]);
  else if (operation === 'power') for (let at = 0; at < size; at++) out[at] = a[at] ** c;
  else if (operation === 'max' || operation === 'select')
    for (let at = 0; at < size; at++) out[at] = BINARY[operation](a[at], b[at]);
  else for (let at = 0; at < size; at++) out[at] = UNARY[operation as keyof typeof UNARY](a[at]);
}

/** The float64 reference, to which the kernel is held. */
export const portableRunTape: RunTape = ({ instructions, registers: needed }, count, inputs, outputs, sums) => {
  const registers = Array.from({ length: needed }, () => new Float64Array(Math.min(BLOCK, count)));
  sums.fill(0);
  for (let start = 0; start < count; start += BLOCK) {
    const size = Math.min(BLOCK, count - start);
    for (const instruction of instructions) {
      const { operation, out, a, b } = instruction;
      if (operation === 'load') registers[out].set(inputs[a].subarray(start, start + size));
      else if (operation === 'store') outputs[b].set(registers[a].subarray(0, size), start);
      else if (operation === 'total') sums[b] += registers[a].subarray(0, size).reduce((sum, each) => sum + each, 0);
      else compute(instruction, registers[out], registers[a], registers[b], size);
    }
  }
};

const packedTapes = new WeakMap<Tape, Vector>();

/** The numbers of the kernels' `struct Instruction`, for each in turn. */
export function packTape(tape: Tape): Vector {
  const known = packedTapes.get(tape);
  if (known) return known;
  const packed = Float64Array.from(
    tape.instructions.flatMap(({ operation, out, a, b, c, d }) => [OPERATIONS.indexOf(operation), out, a, b, c, d]),
  );
  packedTapes.set(tape, packed);
  return packed;
}

export function nativeRunTape(kernels: Kernels): RunTape {
  return (tape, count, inputs, outputs, sums) =>
    kernels.runTape(packTape(tape), tape.registers, count, inputs, outputs, sums);
}

export const runTape: RunTape = (tape, count, inputs, outputs, sums) => {
  const { kernels } = addon();
  (kernels ? nativeRunTape(kernels) : portableRunTape)(tape, count, inputs, outputs, sums);
};
