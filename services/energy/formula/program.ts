import type { Precision } from '../../field/filter.ts';
import type { Node } from '../../formula/node.ts';
import type { Stage } from '../../formula/schedule.ts';
import { runTape } from '../../native/tape.ts';
import { borrow, giveBack, type Vector } from '../../native/vectors.ts';
import type { Basis } from './basis.ts';

export type Arrays = ReadonlyMap<Node, Vector>;

export const NO_SUMS: Vector = new Float64Array(0);

export function arraysOf(nodes: readonly Node[], vectors: readonly Vector[], others: Arrays = new Map()): Arrays {
  const arrays = new Map(others);
  for (const [place, node] of nodes.entries()) arrays.set(node, vectors[place]);
  return arrays;
}

/** Runs a schedule on a grid, from an array for each node that it was given. */
export function runStages(
  basis: Basis,
  stages: readonly Stage[],
  given: Arrays,
  results: readonly Vector[],
  sums: Vector = NO_SUMS,
  precision: Precision = 'full',
): void {
  const made = new Map<Node, Vector>();
  const read = (node: Node): Vector => (made.get(node) ?? given.get(node)) as Vector;
  const make = (node: Node): Vector => made.set(node, borrow(basis.size)).get(node) as Vector;
  for (const { tape, inputs, outputs, operators } of stages) {
    if (tape.registers > 0)
      runTape(tape, basis.size, inputs.map(read), operators.length > 0 ? outputs.map(make) : results, sums);
    for (const node of operators) basis.apply(node, read(node.operand), make(node), precision);
  }
  if (made.size > 0) giveBack([...made.values()]);
}
