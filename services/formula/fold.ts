// What is quadratic with constant coefficients folds into Fourier symbols, and then costs one transform for each field.

import { gradientOf } from './differentiate.ts';
import type { Graph } from './graph.ts';
import { asSum, type Node, type Term } from './node.ts';
import { valueAt } from './point.ts';

/** The integral of ½ Σ uᵢ Sᵢⱼ uⱼ + rest. */
export interface Folded {
  symbols: Node[][];
  rest: Node;
}

/** An operator on one field. */
interface Strand {
  field: number;
  odd: number;
  symbol: Node;
}

/** Nothing, unless the node is a number plus such strands. */
function strandsOf(graph: Graph, node: Node): Strand[] | undefined {
  const strands: Strand[] = [];
  for (const [coefficient, term] of asSum(node).terms) {
    const { operand, odd, symbol } = term.kind === 'apply' ? term : { operand: term, odd: 0, symbol: graph.number(1) };
    if (operand.kind !== 'variable' || operand.role !== 'field') return undefined;
    const twin = strands.find((each) => each.field === operand.index && each.odd === odd);
    const scaled = graph.scale(coefficient, symbol);
    if (twin) twin.symbol = graph.add(twin.symbol, scaled);
    else strands.push({ field: operand.index, odd, symbol: scaled });
  }
  return strands;
}

function factorsOf(node: Node): Node[] {
  if (node.kind === 'product') return [node.left, node.right];
  return node.kind === 'power' && node.exponent === 2 ? [node.operand, node.operand] : [];
}

/** An even operator leaves an integral as it is, but for its effect on the mean. */
function underIntegral(graph: Graph, node: Node): Node {
  const { constant, terms } = asSum(node);
  return graph.sum(
    terms.map(([coefficient, term]) =>
      term.kind === 'apply' && !term.odd ? [coefficient * valueAt(term.symbol, {}), term.operand] : [coefficient, term],
    ),
    constant,
  );
}

export function fold(graph: Graph, density: Node, count: number): Folded {
  const symbols = Array.from({ length: count }, () => Array<Node>(count).fill(graph.number(0)));
  const nodeOf = (strand: Strand): Node => graph.apply(strand, graph.variable('field', strand.field));
  /** Folds the pair and gives 0, or gives it back. Unlike derivatives do not integrate by parts between walls. */
  const paired = (coefficient: number, a: Strand, b: Strand): Node => {
    if (a.odd !== b.odd) return graph.product(nodeOf(a), nodeOf(b));
    let symbol = graph.scale(coefficient, graph.product(a.symbol, b.symbol));
    for (let axis = 0; axis < graph.dim; axis++)
      if (a.odd & (1 << axis)) symbol = graph.product(symbol, graph.variable('square', axis));
    symbols[a.field][b.field] = graph.add(symbols[a.field][b.field], symbol);
    symbols[b.field][a.field] = graph.add(symbols[b.field][a.field], symbol);
    return graph.number(0);
  };
  const { constant, terms } = asSum(density);
  const left = terms.map(([coefficient, node]): Term => {
    const factors = factorsOf(node);
    const [first, second] = factors.map((factor) => strandsOf(graph, factor));
    const hasOperator = factors.some((factor) => asSum(factor).terms.some(([, term]) => term.kind === 'apply'));
    if (!first || !second || !hasOperator) return [coefficient, node];
    const [a, b] = factors.map((factor) => asSum(factor).constant);
    const unfolded = first.flatMap((one) => second.map((other) => paired(coefficient, one, other)));
    return [coefficient, graph.add(...unfolded, graph.scale(b, factors[0], -a * b), graph.scale(a, factors[1]))];
  });
  return { symbols, rest: underIntegral(graph, graph.sum(left, constant)) };
}

/** Σⱼ Sᵢⱼ uⱼ for one row. Symbols that differ only by a factor share a transform. */
function rowTimesFields(graph: Graph, row: readonly Node[]): Node {
  const operands = new Map<Node, Term[]>();
  for (const [field, symbol] of row.entries()) {
    const { constant, terms } = asSum(symbol);
    const factor = terms[0]?.[0] ?? 1;
    const shape = graph.sum(
      terms.map(([coefficient, term]) => [coefficient / factor, term]),
      constant / factor,
    );
    operands.set(shape, [...(operands.get(shape) ?? []), [factor, graph.variable('field', field)]]);
  }
  return graph.add(...[...operands].map(([symbol, terms]) => graph.apply({ symbol }, graph.sum(terms))));
}

/** A density with the same integral, and its variational derivative, which share their transforms. */
export function withGradient(graph: Graph, { symbols, rest }: Folded): { density: Node; gradient: Node[] } {
  const images = symbols.map((row) => rowTimesFields(graph, row));
  const halves = images.map((image, field): Term => [0.5, graph.product(graph.variable('field', field), image)]);
  return {
    density: graph.sum([...halves, [1, rest]]),
    gradient: gradientOf(graph, rest, symbols.length).map((each, field) => graph.add(each, images[field])),
  };
}
