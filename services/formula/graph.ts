import {
  asSum,
  BINARY,
  type Node,
  nodesUnder,
  numberIn,
  type Operator,
  type Role,
  type Term,
  UNARY,
  type Unary,
} from './node.ts';
import { NodeTable } from './node-table.ts';
import { valueAt } from './point.ts';

/** Makes nodes, and simplifies as it goes: numbers fold, sums flatten, and operators on one operand merge. */
export class Graph extends NodeTable {
  constructor(readonly dim: number) {
    super();
  }

  number(value: number): Node {
    return this.made({ kind: 'sum', constant: value, terms: [] });
  }

  variable(role: Role, index: number): Node {
    return this.made({ kind: 'variable', role, index });
  }

  /** k², in a symbol. */
  waveSquared(): Node {
    return this.add(...Array.from({ length: this.dim }, (_, axis) => this.variable('square', axis)));
  }

  add(...nodes: Node[]): Node {
    return this.sum(nodes.map((node) => [1, node]));
  }

  subtract(left: Node, right: Node): Node {
    return this.add(left, this.scale(-1, right));
  }

  scale(factor: number, node: Node, added: number = 0): Node {
    return this.sum([[factor, node]], added);
  }

  sum(given: readonly Term[], added: number = 0): Node {
    let constant = added;
    const coefficients = new Map<Node, number>();
    for (const [factor, node] of given) {
      const inner = asSum(node);
      if (inner.constant !== 0) constant += factor * inner.constant;
      for (const [each, term] of inner.terms) coefficients.set(term, (coefficients.get(term) ?? 0) + factor * each);
    }
    const terms = [...coefficients].flatMap(([node, each]): Term[] => (each === 0 ? [] : [[each, node]]));
    const merged = this.withOperatorsMerged(terms);
    if (merged) return this.sum(merged, constant);
    if (constant === 0 && terms.length === 1 && terms[0][0] === 1) return terms[0][1];
    return this.made({ kind: 'sum', constant, terms: terms.sort(([, a], [, b]) => a.id - b.id) });
  }

  product(first: Node, second: Node): Node {
    const [[a, left], [b, right]] = [this.factored(first), this.factored(second)];
    if (!left || !right) return this.scale(left ? b : a, left ? first : second);
    if (left === right) return this.scale(a * b, this.power(left, 2));
    const [older, newer] = left.id < right.id ? [left, right] : [right, left];
    return this.scale(a * b, this.made({ kind: 'product', left: older, right: newer }));
  }

  power(operand: Node, exponent: number): Node {
    const [factor, base] = this.factored(operand);
    if (exponent === 1) return operand;
    if (!base || exponent === 0) return this.number(factor ** exponent);
    if (factor !== 1 && (factor > 0 || Number.isInteger(exponent)))
      return this.scale(factor ** exponent, this.power(base, exponent));
    // The root of a square is not the number itself.
    if (operand.kind === 'power' && (Number.isInteger(exponent) || !Number.isInteger(operand.exponent)))
      return this.power(operand.operand, operand.exponent * exponent);
    return this.made({ kind: 'power', operand, exponent });
  }

  unary(kind: Unary, operand: Node): Node {
    const value = numberIn(operand);
    return value === undefined ? this.made({ kind, operand }) : this.number(UNARY[kind](value));
  }

  max(left: Node, right: Node): Node {
    const [a, b] = [numberIn(left), numberIn(right)];
    if (a !== undefined && b !== undefined) return this.number(BINARY.max(a, b));
    // A tie goes to the right, which is then the bound.
    return this.made(a === undefined ? { kind: 'max', left, right } : { kind: 'max', left: right, right: left });
  }

  select(test: Node, value: Node): Node {
    const known = numberIn(test);
    if (known !== undefined || numberIn(value) === 0) return Number(known) > 0 ? value : this.number(0);
    return this.made({ kind: 'select', left: test, right: value });
  }

  apply({ symbol, odd = 0, isAdjoint = false }: Pick<Operator, 'symbol'> & Partial<Operator>, operand: Node): Node {
    const [[gain, shape], { constant, terms }] = [this.factored(symbol), asSum(operand)];
    if (gain === 0 || numberIn(operand) === 0) return this.number(0);
    if (!shape && !odd) return this.scale(gain, operand);
    const operator = { symbol: shape ?? this.number(1), odd, isAdjoint: isAdjoint && odd > 0 };
    if (constant !== 0 && !operator.isAdjoint)
      return this.scale(gain, this.apply(operator, this.sum(terms)), odd ? 0 : constant * valueAt(symbol, {}));
    const [factor, inner] = this.factored(operand);
    // Between walls a filter and a derivative do not commute, so they merge only in the order that an operator has them.
    if (inner?.kind === 'apply' && !operator.isAdjoint && (!inner.odd || (inner.isAdjoint && !odd))) {
      const composed = { ...inner, symbol: this.product(symbol, inner.symbol), odd: odd | inner.odd };
      return this.scale(factor, this.apply(composed, inner.operand));
    }
    return this.scale(gain * factor, this.made({ kind: 'apply', ...operator, operand: inner ?? this.number(1) }));
  }

  /** A node as a number times what is left, if anything is. A sum of several terms keeps its own coefficients. */
  factored(node: Node): [number, Node?] {
    if (node.kind !== 'sum') return [1, node];
    if (node.terms.length === 0) return [node.constant];
    return node.constant === 0 && node.terms.length === 1 ? node.terms[0] : [1, node];
  }

  /** The same formulas, built again from their operands up. `change` gets each node once its operands have changed. */
  rewritten(roots: readonly Node[], change: (rebuilt: Node, original: Node) => Node): Node[] {
    const results = new Map<Node, Node>();
    const resultOf = (node: Node): Node => results.get(node) as Node;
    for (const node of nodesUnder(roots)) results.set(node, change(this.rebuilt(node, resultOf), node));
    return roots.map(resultOf);
  }

  /** With some of their variables replaced. */
  substituted(roots: readonly Node[], values: Partial<Record<Role, readonly Node[]>>): Node[] {
    return this.rewritten(roots, (node, was) => (was.kind === 'variable' && values[was.role]?.[was.index]) || node);
  }

  private rebuilt(node: Node, renewed: (operand: Node) => Node): Node {
    switch (node.kind) {
      case 'variable':
        return node;
      case 'sum':
        return this.sum(
          node.terms.map(([coefficient, term]) => [coefficient, renewed(term)]),
          node.constant,
        );
      case 'power':
        return this.power(renewed(node.operand), node.exponent);
      case 'apply':
        return this.apply(node, renewed(node.operand));
      case 'product':
      case 'max':
      case 'select':
        return this[node.kind](renewed(node.left), renewed(node.right));
      default:
        return this.unary(node.kind, renewed(node.operand));
    }
  }

  /** Nothing, unless two terms could share a transform. */
  private withOperatorsMerged(terms: readonly Term[]): Term[] | undefined {
    const groups = new Map<string, Term[]>();
    for (const term of terms) {
      const [, node] = term;
      const key = node.kind === 'apply' ? `${node.operand.id} ${node.odd} ${node.isAdjoint}` : String(node.id);
      groups.set(key, [...(groups.get(key) ?? []), term]);
    }
    if (groups.size === terms.length) return undefined;
    return [...groups.values()].map((group) => {
      const [[, first]] = group;
      if (group.length === 1 || first.kind !== 'apply') return group[0];
      const symbol = this.sum(group.map(([coefficient, node]) => [coefficient, (node as Operator).symbol]));
      return [1, this.apply({ ...first, symbol }, first.operand)];
    });
  }
}
