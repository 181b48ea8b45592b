// A graph as tapes with transforms between them.

import { type Applied, type Node, nodesUnder, numberIn, operandsOf } from './node.ts';
import { recordTape, type Tape } from './tape.ts';

/** A tape, and then the operators whose operands are ready. Each node that is named stands for an array. */
export interface Stage {
  tape: Tape;
  inputs: Node[];
  outputs: Node[];
  operators: Applied[];
}

/** The last stage writes the results, in order, and sums the totals. */
export function schedule(given: readonly Node[], results: readonly Node[], totals: readonly Node[] = []): Stage[] {
  const ready = new Set(given);
  const isReady = (node: Node): boolean => ready.has(node);
  const stageFor = (outputs: readonly Node[], summed: readonly Node[], operators: Applied[]): Stage => {
    const inputs = nodesUnder([...outputs, ...summed], isReady).filter(isReady);
    return { tape: recordTape(inputs, outputs, summed), inputs, outputs: [...outputs], operators };
  };
  /** Those whose operands wait for no other. */
  const nextOperators = (): Applied[] => {
    const waiting = new Set<Node>();
    const waits = (node: Node): boolean => operandsOf(node).some((operand) => waiting.has(operand));
    for (const node of nodesUnder([...results, ...totals], isReady))
      if (!isReady(node) && (node.kind === 'apply' || waits(node))) waiting.add(node);
    return [...waiting].filter((node): node is Applied => node.kind === 'apply' && !waits(node));
  };
  const stages: Stage[] = [];
  for (;;) {
    const operators = nextOperators();
    if (operators.length === 0) return [...stages, stageFor(results, totals, [])];
    const operands = [...new Set(operators.map(({ operand }) => operand))].filter((node) => !isReady(node));
    stages.push(stageFor(operands, [], operators));
    for (const node of [...operands, ...operators]) ready.add(node);
  }
}

/** The largest parts that do not vary, and so can be worked out once. */
export function fixedParts(roots: readonly Node[], varies: (node: Node) => boolean): Node[] {
  const isFixed = (node: Node): boolean => !varies(node);
  const operands = nodesUnder(roots, isFixed).filter(varies).flatMap(operandsOf);
  return [...new Set([...roots, ...operands])].filter((node) => isFixed(node) && numberIn(node) === undefined);
}
