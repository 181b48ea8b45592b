import type { Node } from '../../formula/node.ts';
import type { Stage } from '../../formula/schedule.ts';
import { runTape } from '../../native/tape.ts';
import { borrow, giveBack, type Vector } from '../../native/vectors.ts';
import type { Basis } from './basis.ts';

export type Arrays = ReadonlyMap<Node, Vector>;

export function arraysOf(nodes: readonly Node[], vectors: readonly Vector[], others: Arrays = new Map()): Arrays {
  return new Map([...others, ...nodes.map((node, place) => [node, vectors[place]] as const)]);
}

/** Runs a schedule on a grid, from an array for each node that it was given. */
export function runStages(
  basis: Basis,
  stages: readonly Stage[],
  given: Arrays,
  results: readonly Vector[],
  sums: Vector = new Float64Array(0),
): void {
  const made = new Map<Node, Vector>();
  const read = (node: Node): Vector => (made.get(node) ?? given.get(node)) as Vector;
  const make = (node: Node): Vector => made.set(node, borrow(basis.size)).get(node) as Vector;
  for (const { tape, inputs, outputs, operators } of stages) {
    runTape(tape, basis.size, inputs.map(read), operators.length > 0 ? outputs.map(make) : results, sums);
    for (const node of operators) basis.apply(node, read(node.operand), make(node));
  }
  giveBack([...made.values()]);
}
