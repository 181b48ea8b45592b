// Automatic differentiation on the graph. Every result is a node again, so one machine runs them all.

import type { Graph } from './graph.ts';
import { type Applied, asSum, type Node, nodesUnder, type Term } from './node.ts';

function isSumOfSquares(node: Node): boolean {
  const { constant, terms } = asSum(node);
  const isSquare = (term: Node): boolean => term.kind === 'power' && term.exponent > 0 && term.exponent % 2 === 0;
  return constant === 0 && terms.every(([coefficient, term]) => coefficient > 0 && isSquare(term));
}

/** A power such as |∇u|³ has no curvature where ∇u is 0, though the chain rule gives 0·∞ there. */
function slopeOfPower(graph: Graph, base: Node, exponent: number): Node {
  const lower = graph.power(base, exponent - 1);
  const isFlatAtZero = exponent > 1 && exponent < 2 && isSumOfSquares(base);
  return graph.scale(exponent, isFlatAtZero ? graph.select(base, lower) : lower);
}

/** For each operand of a pointwise node, how to multiply by the node's derivative in it. */
function chainRules(graph: Graph, node: Exclude<Node, Applied>): [Node, (factor: Node) => Node][] {
  const times = (slope: () => Node) => (factor: Node) => graph.product(slope(), factor);
  switch (node.kind) {
    case 'variable':
      return [];
    case 'sum':
      return node.terms.map(([coefficient, term]) => [term, (factor) => graph.scale(coefficient, factor)]);
    case 'product':
      return [
        [node.left, times(() => node.right)],
        [node.right, times(() => node.left)],
      ];
    case 'max': {
      const excess = graph.subtract(node.left, node.right);
      // Each side is selected, since a factor may be infinite where its side is not taken.
      const isRight = (): Node => graph.scale(-1, graph.select(excess, graph.number(1)), 1);
      return [
        [node.left, (factor) => graph.select(excess, factor)],
        [node.right, (factor) => graph.select(isRight(), factor)],
      ];
    }
    case 'select':
      return [[node.right, (factor) => graph.select(node.left, factor)]];
    case 'power':
      return [[node.operand, times(() => slopeOfPower(graph, node.operand, node.exponent))]];
    default: {
      const { operand } = node;
      const slopes = {
        log: () => graph.power(operand, -1),
        exp: () => node,
        sin: () => graph.unary('cos', operand),
        cos: () => graph.scale(-1, graph.unary('sin', operand)),
        tanh: () => graph.scale(-1, graph.power(node, 2), 1),
      };
      return [[operand, times(slopes[node.kind])]];
    }
  }
}

/** A sum of coefficients times the changes that are its keys. */
type LinearForm = Map<Node, Node>;

/**
 * Forward mode. `changeOf` says how a variable or an operator's result changes, given its operand's change. The
 * coefficients are gathered first, so that those of a Hessian can be worked out once for many products.
 */
function tangents(
  graph: Graph,
  roots: readonly Node[],
  changeOf: (leaf: Node, operandChange: () => Node) => Node | undefined,
): Node[] {
  const forms = new Map<Node, LinearForm>();
  const total = (node: Node): Node =>
    graph.add(...[...(forms.get(node) ?? [])].map(([change, coefficient]) => graph.product(coefficient, change)));
  for (const node of nodesUnder(roots)) {
    if (node.kind === 'variable' || node.kind === 'apply') {
      const change = changeOf(node, () => total((node as Applied).operand));
      forms.set(node, new Map(change && [[change, graph.number(1)]]));
      continue;
    }
    const parts = new Map<Node, Node[]>();
    for (const [operand, multiply] of chainRules(graph, node))
      for (const [change, coefficient] of forms.get(operand) ?? [])
        parts.set(change, [...(parts.get(change) ?? []), multiply(coefficient)]);
    forms.set(node, new Map([...parts].map(([change, each]) => [change, graph.add(...each)])));
  }
  return roots.map(total);
}

/** Along one axis, by the chain rule, so that transforms only ever meet fields and filters. */
export function derivative(graph: Graph, node: Node, axis: number): Node {
  // A section has lost the axes that its fields do not vary along.
  if (axis >= graph.dim) return graph.number(0);
  const bit = 1 << axis;
  const [result] = tangents(graph, [node], (leaf) => {
    if (leaf.kind === 'apply') {
      const twice = leaf.odd & bit ? graph.scale(-1, graph.variable('square', axis)) : graph.number(1);
      return graph.apply({ symbol: graph.product(twice, leaf.symbol), odd: leaf.odd ^ bit }, leaf.operand);
    }
    if (leaf.roles.has('field')) return graph.apply({ symbol: graph.number(1), odd: bit }, leaf);
    return leaf === graph.variable('position', axis) ? graph.number(1) : undefined;
  });
  return result;
}

/** How each changes as the fields move along the `change` variables. Of a gradient, that is the Hessian's product. */
export function changesOf(graph: Graph, roots: readonly Node[]): Node[] {
  return tangents(graph, roots, (leaf, operandChange) => {
    if (!leaf.roles.has('field')) return undefined;
    return leaf.kind === 'variable'
      ? graph.variable('change', leaf.index)
      : graph.apply(leaf as Applied, operandChange());
  });
}

/** Reverse mode: the variational derivative of the integral of `density`, in each of `count` fields. */
export function gradientOf(graph: Graph, density: Node, count: number): Node[] {
  const pulls = new Map<Node, Term[]>([[density, [[1, graph.number(1)]]]]);
  const pullOn = (node: Node): Node => graph.sum(pulls.get(node) ?? []);
  for (const node of nodesUnder([density]).reverse()) {
    const pull = pullOn(node);
    const rules: ReturnType<typeof chainRules> =
      node.kind === 'apply'
        ? [[node.operand, (factor) => graph.apply({ ...node, isAdjoint: !node.isAdjoint }, factor)]]
        : chainRules(graph, node);
    for (const [operand, multiply] of rules)
      if (operand.roles.has('field')) pulls.set(operand, [...(pulls.get(operand) ?? []), [1, multiply(pull)]]);
  }
  return Array.from({ length: count }, (_, index) => pullOn(graph.variable('field', index)));
}
