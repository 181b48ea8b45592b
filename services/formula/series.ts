// The limit of a symbol as k falls to 0, from its expansion in powers of k. Values at small k would not do: in a Debye
// function rounding takes over before the limit is near.
import { type Node, nodesUnder, type Unary } from './node.ts';

/** The sum of coefficient·k^power, lowest first, with an error of order k^`order`. */
interface Series {
  terms: [power: number, coefficient: number][];
  order: number;
}

/** How many terms are kept. Each cancellation uses some up. */
const REACH = 24;
/** What is left of a sum below this share of its parts is rounding. */
const ROUNDING = 1e-13;
/** log k grows more slowly than any power, so it is taken for a very small one. */
const SLOW = 1e-6;
/** Powers are rounded to this part of 1, so that three thirds make a whole. */
const POWER_STEPS = 720_720_000_000;
const UNKNOWN: Series = { terms: [], order: Number.NEGATIVE_INFINITY };

function single(coefficient: number, power: number = 0, order: number = Number.POSITIVE_INFINITY): Series {
  return { terms: coefficient === 0 ? [] : [[power, coefficient]], order };
}

function lowest({ terms, order }: Series): number {
  return terms[0]?.[0] ?? order;
}

function gathered(parts: Series['terms'], order: number): Series {
  const totals = new Map<number, [sum: number, size: number]>();
  for (const [exact, coefficient] of parts) {
    const power = Math.round(exact * POWER_STEPS) / POWER_STEPS;
    const [sum, size] = totals.get(power) ?? [0, 0];
    if (power < order) totals.set(power, [sum + coefficient, size + Math.abs(coefficient)]);
  }
  const terms = [...totals]
    .filter(([, [sum, size]]) => !(Math.abs(sum) < ROUNDING * size) && sum !== 0)
    .map(([power, [sum]]): [number, number] => [power, sum])
    .sort(([a], [b]) => a - b);
  return { terms: terms.slice(0, REACH), order: terms[REACH]?.[0] ?? order };
}

function sum(parts: Series[]): Series {
  return gathered(
    parts.flatMap(({ terms }) => terms),
    Math.min(...parts.map(({ order }) => order)),
  );
}

function product(a: Series, b: Series): Series {
  const terms = a.terms.flatMap(([p, c]) => b.terms.map(([q, d]): [number, number] => [p + q, c * d]));
  return gathered(terms, Math.min(a.order + lowest(b), b.order + lowest(a)));
}

/** A Taylor series in something that vanishes with k. */
function taylor(small: Series, coefficientAt: (degree: number) => number): Series {
  const parts = [single(coefficientAt(0), 0, REACH * lowest(small))];
  for (let [degree, power] = [1, small]; degree < REACH; [degree, power] = [degree + 1, product(power, small)])
    parts.push(product(single(coefficientAt(degree)), power));
  return sum(parts);
}

function runningProduct(count: number, factorAt: (place: number) => number): number {
  return Array.from({ length: count }, (_, place) => factorAt(place)).reduce((total, each) => total * each, 1);
}

/** It is its first term times 1 plus this. */
function relativeRest({ terms: [[power, coefficient], ...rest], order }: Series): Series {
  return product({ terms: rest, order }, single(1 / coefficient, -power));
}

function raised(base: Series, exponent: number): Series {
  if (base.terms.length === 0) return exponent > 0 ? single(0, 0, base.order * exponent) : UNKNOWN;
  const [[power, coefficient]] = base.terms;
  const binomial = (degree: number): number => runningProduct(degree, (place) => (exponent - place) / (place + 1));
  return product(single(coefficient ** exponent, power * exponent), taylor(relativeRest(base), binomial));
}

function logarithm(operand: Series): Series {
  if (operand.terms.length === 0) return UNKNOWN;
  const [[power, coefficient]] = operand.terms;
  if (power !== 0) return single(-power, -SLOW, -SLOW / 2);
  return taylor(relativeRest(operand), (degree) => (degree ? -((-1) ** degree) / degree : Math.log(coefficient)));
}

function unary(kind: Unary, operand: Series): Series {
  if (kind === 'log') return logarithm(operand);
  const [power, coefficient] = operand.terms[0] ?? [operand.order, 0];
  if (power < 0 || operand.order <= 0) {
    if (kind === 'sin' || kind === 'cos') return single(0, 0, 0);
    if (kind === 'tanh') return coefficient ? single(Math.sign(coefficient), 0, REACH) : single(0, 0, 0);
    return coefficient < 0
      ? single(0, 0, power === -SLOW ? SLOW : REACH)
      : single(coefficient && 1, -REACH, SLOW - REACH);
  }
  const centre = power === 0 ? coefficient : 0;
  const small = { ...operand, terms: operand.terms.filter(([each]) => each > 0) };
  if (kind === 'tanh') {
    const sign = centre < 0 ? -1 : 1;
    const decay = unary('exp', product(single(-2 * sign), operand));
    return sum([product(single(2 * sign), raised(sum([single(1), decay]), -1)), single(-sign)]);
  }
  const [sin, cos] = [Math.sin(centre), Math.cos(centre)];
  const slopes = { exp: [Math.exp(centre)], sin: [sin, cos, -sin, -cos], cos: [cos, -sin, -cos, sin] }[kind];
  return taylor(small, (degree) => slopes[degree % slopes.length] / runningProduct(degree, (place) => place + 1));
}

function expanded(node: Node, of: (operand: Node) => Series): Series {
  const isPositive = (series: Series): boolean => series.terms[0]?.[1] > 0;
  switch (node.kind) {
    case 'variable':
      return single(node.index === 0 ? 1 : 0, 2);
    case 'sum':
      return sum([single(node.constant), ...node.terms.map(([factor, term]) => product(single(factor), of(term)))]);
    case 'product':
      return product(of(node.left), of(node.right));
    case 'power':
      return raised(of(node.operand), node.exponent);
    case 'max':
      return of(isPositive(sum([of(node.left), product(single(-1), of(node.right))])) ? node.left : node.right);
    case 'select':
      return isPositive(of(node.left)) ? of(node.right) : single(0);
    case 'apply':
      return UNKNOWN;
    default:
      return unary(node.kind, of(node.operand));
  }
}

/** It may be infinite, and is NaN if there is none or the expansion cannot tell. */
export function limitAtZero(symbol: Node): number {
  const known = new Map<Node, Series>();
  for (const node of nodesUnder([symbol]))
    known.set(
      node,
      expanded(node, (operand) => known.get(operand) as Series),
    );
  const { terms, order } = known.get(symbol) as Series;
  const [power, coefficient] = terms[0] ?? [order, Number.NaN];
  if (power > 0) return 0;
  return power === 0 ? coefficient : coefficient * Number.POSITIVE_INFINITY;
}
