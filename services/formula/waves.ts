// The Hessian about uniform fields, where each wave is on its own.

import type { Graph } from './graph.ts';
import { type Node, nodesUnder } from './node.ts';
import { evaluator, type Point, valueAt } from './point.ts';

/** A sum of symbols, each times i·k along the axes whose bits are set in its key. */
export type Multiplier = Map<number, Node>;

/** Hermitian, with a row and a column for each field. `im` is 0 unless the energy tells a wave from its mirror image. */
export interface WaveMatrix {
  re: number[][];
  im: number[][];
}

function multiplierOf(graph: Graph, linear: Node, field: number): Multiplier {
  const known = new Map<Node, Multiplier>();
  for (const node of nodesUnder([linear])) {
    const multiplier: Multiplier = new Map();
    const add = (odd: number, symbol: Node): unknown =>
      multiplier.set(odd, graph.add(multiplier.get(odd) ?? graph.number(0), symbol));
    if (node.kind === 'variable' && node.index === field) add(0, graph.number(1));
    for (const [coefficient, term] of node.kind === 'sum' ? node.terms : [])
      for (const [odd, symbol] of known.get(term) ?? []) add(odd, graph.scale(coefficient, symbol));
    if (node.kind === 'apply')
      for (const [odd, inner] of known.get(node.operand) ?? []) {
        let symbol = graph.product(node.symbol, inner);
        for (let axis = 0; axis < graph.dim; axis++) {
          if (node.odd & (1 << axis) && node.isAdjoint) symbol = graph.scale(-1, symbol);
          if (node.odd & odd & (1 << axis))
            symbol = graph.product(symbol, graph.scale(-1, graph.variable('square', axis)));
        }
        add(node.odd ^ odd, symbol);
      }
    known.set(node, multiplier);
  }
  return known.get(linear) as Multiplier;
}

/** `products` are the Hessian's, from `changesOf`. The result has a row and a column for each field. */
export function multipliersAbout(graph: Graph, products: readonly Node[], point: Point): Multiplier[][] {
  const coefficients = nodesUnder(products).filter((node) => !node.roles.has('change'));
  const values = new Map(evaluator(coefficients)(point).map((value, place) => [coefficients[place], value]));
  return graph.scoped(() => {
    const rows = graph.rewritten(products, (node, was) =>
      values.has(was) ? graph.number(Number(values.get(was))) : node,
    );
    return rows.map((row) => rows.map((_, field) => multiplierOf(graph, row, field)));
  });
}

/** As a function of the wave vector. */
export function waveMatrixOf(multipliers: readonly Multiplier[][]): (wave: readonly number[]) => WaveMatrix {
  const entries = multipliers.flatMap((cells, row) =>
    cells.flatMap((cell, column) => [...cell].map(([odd, symbol]) => ({ row, column, odd, symbol }))),
  );
  const symbolsAt = evaluator(entries.map(({ symbol }) => symbol));
  return (wave) => {
    const [re, im] = [0, 1].map(() => multipliers.map((cells) => cells.map(() => 0)));
    for (const [place, value] of symbolsAt({ square: wave.map((k) => k * k) }).entries()) {
      const { row, column, odd } = entries[place];
      const factors = wave.filter((_, axis) => odd & (1 << axis));
      const size = factors.reduce((total, k) => total * k, factors.length & 2 ? -value : value);
      (factors.length & 1 ? im : re)[row][column] += size;
    }
    return { re, im };
  };
}

/** The same formulas, had each point no neighbours. */
export function withoutNeighbours(graph: Graph, roots: readonly Node[]): Node[] {
  return graph.rewritten(roots, (node) =>
    node.kind === 'apply' ? graph.scale(node.odd ? 0 : valueAt(node.symbol, {}), node.operand) : node,
  );
}
