// Pointwise work as a list of operations on registers, which a kernel runs over a block of samples at a time.

import { type Node, nodesUnder, operandsOf } from './node.ts';

/**
 * With registers a and b, and numbers c and d: `load` and `store` move array a or b, and `total` adds register a to sum
 * b. `number` is c, `affine` is c·a + d, `addScaled` is a + c·b, and `power` is a to the c. The kernel has them in this order.
 */
export const OPERATIONS = [
  ...['load', 'store', 'total', 'number', 'affine', 'addScaled', 'product', 'max', 'select'],
  ...['reciprocal', 'sqrt', 'power', 'log', 'exp', 'sin', 'cos', 'tanh'],
] as const;
export type Operation = (typeof OPERATIONS)[number];

export interface Instruction {
  operation: Operation;
  /** The register that it writes, which may be one that it reads. */
  out: number;
  a: number;
  b: number;
  c: number;
  d: number;
}

export interface Tape {
  instructions: Instruction[];
  registers: number;
}

/** Whole powers up to this are quicker, and more exact, as products. */
const MOST_MULTIPLIED = 64;

class Recorder {
  readonly instructions: Instruction[] = [];
  registers = 0;
  readonly free: number[] = [];

  emit(operation: Operation, parts: Partial<Instruction>): number {
    const out = parts.out ?? this.free.pop() ?? this.registers++;
    this.instructions.push({ a: 0, b: 0, c: 0, d: 0, ...parts, operation, out });
    return out;
  }

  power(a: number, exponent: number): number {
    if (exponent === 0.5) return this.emit('sqrt', { a });
    if (exponent === -1) return this.emit('reciprocal', { a });
    if (!Number.isInteger(2 * exponent) || Math.abs(exponent) > MOST_MULTIPLIED)
      return this.emit('power', { a, c: exponent });
    if (exponent === 2) return this.emit('product', { a, b: a });
    const isEven = exponent % 2 === 0;
    const out = this.power(a, exponent < 0 ? -exponent : isEven ? exponent / 2 : exponent - 1);
    return exponent < 0
      ? this.emit('reciprocal', { out, a: out })
      : this.emit('product', { out, a: out, b: isEven ? out : a });
  }

  node(node: Node, [a, b, ...others]: number[]): number {
    if (node.kind === 'variable' || node.kind === 'apply') throw new Error('A tape must be given these as inputs.');
    if (node.kind === 'power') return this.power(a, node.exponent);
    if (node.kind !== 'sum') return this.emit(node.kind, { a, b: b ?? a });
    const { constant, terms } = node;
    if (terms.length === 0) return this.emit('number', { c: constant });
    let sum = terms[0][0] === 1 && constant === 0 ? undefined : this.emit('affine', { a, c: terms[0][0], d: constant });
    for (const [place, term] of [b, ...others].slice(0, terms.length - 1).entries())
      sum = this.emit('addScaled', { out: sum, a: sum ?? a, b: term, c: terms[place + 1][0] });
    return Number(sum);
  }
}

/** It reads an array for each input, writes one for each output, and sums each of `totals` over the samples. */
export function recordTape(inputs: readonly Node[], outputs: readonly Node[], totals: readonly Node[] = []): Tape {
  const places = new Map(inputs.map((node, place) => [node, place]));
  const isInput = (node: Node): boolean => places.has(node);
  const nodes = nodesUnder([...outputs, ...totals], isInput);
  const readBy = (node: Node): Node[] => (isInput(node) ? [] : operandsOf(node));
  const lastReader = new Map(nodes.flatMap((node) => [node, ...readBy(node)].map((each) => [each, node] as const)));
  const recorder = new Recorder();
  const registers = new Map<Node, number>();
  for (const node of nodes) {
    const operands = readBy(node).map((operand) => Number(registers.get(operand)));
    const a = isInput(node) ? recorder.emit('load', { a: places.get(node) }) : recorder.node(node, operands);
    registers.set(node, a);
    for (const [b, output] of outputs.entries()) if (output === node) recorder.emit('store', { out: a, a, b });
    for (const [b, total] of totals.entries()) if (total === node) recorder.emit('total', { out: a, a, b });
    for (const each of new Set([node, ...readBy(node)]))
      if (lastReader.get(each) === node) recorder.free.push(Number(registers.get(each)));
  }
  return { instructions: recorder.instructions, registers: recorder.registers };
}
