// From what was typed to a graph.

import { InputError } from '../model/errors.ts';
import { GRID_AXIS_NAMES } from '../model/problem.ts';
import { checkNames, type Names } from './check-names.ts';
import { derivative } from './differentiate.ts';
import { Graph } from './graph.ts';
import { asSum, type Node, numberIn, type Term, UNARY, type Unary } from './node.ts';
import { parse } from './parse.ts';
import { evaluator } from './point.ts';
import { limitAtZero } from './series.ts';
import { chainOf, type Syntax } from './syntax.ts';

function finiteAtZero(graph: Graph, symbol: Node): Node {
  const [atZero] = evaluator([symbol])({});
  if (Number.isFinite(atZero)) return symbol;
  const approached = limitAtZero(symbol);
  if (Number.isNaN(approached))
    throw new InputError(
      "A filter's symbol has no value at k = 0, and no limit there that can be worked out. Check its parameters, or write k as max(k, 1e-6) in it.",
    );
  const limit = Number.isFinite(approached) ? approached : 0;
  return graph.scale(1, graph.select(graph.waveSquared(), graph.scale(1, symbol, -limit)), limit);
}

/** Fields are filtered one by one, so that they can fold. */
function filtered(graph: Graph, operand: Node, given: Node): Node {
  const symbol = finiteAtZero(graph, given);
  const { constant, terms } = asSum(operand);
  const isLinear = ([, { kind }]: Term): boolean => kind === 'variable' || kind === 'apply';
  const others = terms.filter((term) => !isLinear(term));
  // A slope is odd about a wall, so its filter is the slope of the filtered field.
  const ofLinear = (term: Node): Node =>
    term.kind === 'apply'
      ? graph.apply({ ...term, symbol: graph.product(symbol, term.symbol) }, term.operand)
      : graph.apply({ symbol }, term);
  const parts = terms.filter(isLinear).map(([coefficient, term]): Term => [coefficient, ofLinear(term)]);
  return graph.sum([...parts, [1, graph.apply({ symbol }, graph.sum(others, constant))]]);
}

function called(graph: Graph, name: string, [first, second = first]: Node[]): Node {
  const overAxes = (term: (axis: number) => Node): Node =>
    graph.add(...Array.from({ length: graph.dim }, (_, axis) => term(axis)));
  const negative = (node: Node): Node => graph.scale(-1, node);
  if (Object.hasOwn(UNARY, name)) return graph.unary(name as Unary, first);
  switch (name) {
    case 'sqrt':
      return graph.power(first, 0.5);
    case 'abs':
      return graph.max(first, negative(first));
    case 'max':
      return graph.max(first, second);
    case 'min':
      return negative(graph.max(negative(first), negative(second)));
    case 'lap':
      return overAxes((axis) => derivative(graph, derivative(graph, first, axis), axis));
    case 'grad2':
      return overAxes((axis) => graph.product(derivative(graph, first, axis), derivative(graph, second, axis)));
    case 'filter':
      return filtered(graph, first, second);
    default:
      return derivative(graph, first, GRID_AXIS_NAMES.indexOf(name.slice(1)));
  }
}

function raised(graph: Graph, base: Node, exponent: Node): Node {
  const known = numberIn(exponent);
  if (known !== undefined) return graph.power(base, known);
  return graph.unary('exp', graph.product(exponent, graph.unary('log', base)));
}

/** The fields become variables, in the order of their names, and the parameters numbers. */
export function lower(text: string, names: Names, graph: Graph = new Graph(names.dim)): { graph: Graph; node: Node } {
  // A problem may have come from an archive or over the queue, and nothing below can bear a fault in it.
  checkNames({ label: 'energy', text }, names);
  const { fields, parameters, define = {} } = names;
  const defined = new Map<string, Node>();
  const named = (name: string, isSymbol: boolean): Node => {
    if (isSymbol && name === 'k') return graph.power(graph.waveSquared(), 0.5);
    if (fields.includes(name)) return graph.variable('field', fields.indexOf(name));
    if (Object.hasOwn(parameters, name)) return graph.number(parameters[name]);
    if (!Object.hasOwn(define, name))
      return name === 'pi' ? graph.number(Math.PI) : graph.variable('position', GRID_AXIS_NAMES.indexOf(name));
    const key = `${name} ${isSymbol}`;
    if (!defined.has(key)) defined.set(key, nodeOf(parse(define[name]), isSymbol));
    return defined.get(key) as Node;
  };
  const nodeOf = (syntax: Syntax, isSymbol: boolean): Node => {
    if (syntax.kind === 'number') return graph.number(syntax.value);
    if (syntax.kind === 'name') return named(syntax.name, isSymbol);
    if (syntax.kind === 'negative') return graph.scale(-1, nodeOf(syntax.operand, isSymbol));
    if (syntax.kind === 'call') {
      const { name, operands } = syntax;
      const nodes = operands.map((each, place) => nodeOf(each, isSymbol || (name === 'filter' && place === 1)));
      return called(graph, name, nodes);
    }
    const of = (part: Syntax): Node => nodeOf(part, isSymbol);
    if (syntax.operator === '^') return raised(graph, of(syntax.left), of(syntax.right));
    if (syntax.operator === '+' || syntax.operator === '-')
      return graph.sum(chainOf(syntax, '+').map(({ isInverse, operand }) => [isInverse ? -1 : 1, of(operand)]));
    return chainOf(syntax, '*').reduce(
      (left, { isInverse, operand }) => graph.product(left, isInverse ? graph.power(of(operand), -1) : of(operand)),
      graph.number(1),
    );
  };
  return { graph, node: nodeOf(parse(text), false) };
}
