// A search strays past the ends of a logarithm or a root, so below a floor each goes on as a parabola.

import type { Graph } from './graph.ts';
import type { Node } from './node.ts';

/** Of a logarithm, or a power that is not a polynomial. */
export function fragileOperandOf(node: Node): Node | undefined {
  const isFragile =
    node.kind === 'log' || (node.kind === 'power' && !(Number.isInteger(node.exponent) && node.exponent > 0));
  return isFragile && node.operand.roles.has('field') ? node.operand : undefined;
}

/**
 * `floorOf` gives the value of an operand beyond which, towards 0, the formula is continued: a negative one for a
 * negative operand, and 0 to leave it alone.
 */
export function guarded(graph: Graph, root: Node, floorOf: (operand: Node) => number): Node {
  const [result] = graph.rewritten([root], (node, was) => {
    const [given, operand] = [fragileOperandOf(was), fragileOperandOf(node)];
    const floor = given && floorOf(given);
    if (!floor || !operand) return node;
    const sign = Math.sign(floor);
    const held = graph.scale(sign, graph.max(graph.scale(sign, operand), graph.number(sign * floor)));
    // Exactly 0 above the floor, where a difference would leave rounding for the steep parabola to magnify.
    const beyond = graph.scale(-sign, graph.max(graph.scale(-sign, operand, sign * floor), graph.number(0)));
    const power = node.kind === 'power' ? node.exponent : 0;
    const slope = (power || 1) * floor ** (power - 1);
    return graph.sum([
      [1, power ? graph.power(held, power) : graph.unary('log', held)],
      [slope, beyond],
      [(slope * (power - 1)) / (2 * floor), graph.power(beyond, 2)],
    ]);
  });
  return result;
}
