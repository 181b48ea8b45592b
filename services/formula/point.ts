// A graph's values at one point, where every field is uniform.

import { BINARY, type Node, nodesUnder, type Role, UNARY } from './node.ts';

/** A variable that is left out is 0. */
export type Point = Partial<Record<Role, ArrayLike<number>>>;

type Step = (values: Float64Array, point: Point) => number;

function stepFor(node: Node, placeOf: (node: Node) => number): Step {
  if (node.kind === 'variable') return (_, point) => point[node.role]?.[node.index] ?? 0;
  if (node.kind === 'sum') {
    const places = node.terms.map(([, term]) => placeOf(term));
    return (values) => {
      let sum = node.constant;
      for (let at = 0; at < places.length; at++) sum += node.terms[at][0] * values[places[at]];
      return sum;
    };
  }
  if ('left' in node) {
    const [operate, left, right] = [BINARY[node.kind], placeOf(node.left), placeOf(node.right)];
    return (values) => operate(values[left], values[right]);
  }
  const operand = placeOf(node.operand);
  if (node.kind === 'power') return (values) => values[operand] ** node.exponent;
  if (node.kind === 'apply') {
    const factor = node.odd ? 0 : valueAt(node.symbol, {});
    return (values) => factor && factor * values[operand];
  }
  const operate = UNARY[node.kind];
  return (values) => operate(values[operand]);
}

/** For many points. An operator meets only the mean, so a derivative is 0. */
export function evaluator(roots: readonly Node[]): (point: Point) => number[] {
  const nodes = nodesUnder(roots);
  const places = new Map(nodes.map((node, place) => [node, place]));
  const placeOf = (node: Node): number => Number(places.get(node));
  const [steps, results] = [nodes.map((node) => stepFor(node, placeOf)), roots.map(placeOf)];
  const values = new Float64Array(nodes.length);
  return (point) => {
    for (let at = 0; at < steps.length; at++) values[at] = steps[at](values, point);
    return results.map((place) => values[place]);
  };
}

export function valueAt(node: Node, point: Point): number {
  return evaluator([node])(point)[0];
}
