// A formula as the numerics have it: a graph of operations on whole fields, in which equal parts are one node.

export type Unary = 'log' | 'exp' | 'sin' | 'cos' | 'tanh';
/** `select` is its right operand where its left one is positive, and 0 elsewhere. */
export type Binary = 'product' | 'max' | 'select';
/** A `change` is the direction of a Hessian product. A `square` is that of one axis's wave number, in a symbol. */
export type Role = 'field' | 'change' | 'position' | 'square';
export type Term = [coefficient: number, node: Node];

/**
 * Multiplies each wave by `symbol`, and then takes one derivative along each axis whose bit is set in `odd`. Between
 * walls the adjoint of a derivative is not its negative, so it is marked.
 */
export interface Operator {
  symbol: Node;
  odd: number;
  isAdjoint: boolean;
}

export type Form =
  | { kind: 'variable'; role: Role; index: number }
  /** A number is a sum with no terms. No term is itself a sum. */
  | { kind: 'sum'; constant: number; terms: Term[] }
  | { kind: 'power'; operand: Node; exponent: number }
  | { kind: Unary; operand: Node }
  | { kind: Binary; left: Node; right: Node }
  | ({ kind: 'apply'; operand: Node } & Operator);

/** Its id is above those of its operands. `roles` are those of the variables that it depends on, symbols aside. */
export type Node = Form & { id: number; roles: ReadonlySet<Role> };
export type Applied = Extract<Node, { kind: 'apply' }>;

export function operandsOf(node: Form): Node[] {
  if (node.kind === 'variable') return [];
  if (node.kind === 'sum') return node.terms.map(([, term]) => term);
  return 'left' in node ? [node.left, node.right] : [node.operand];
}

/** Its value, if it is a number. */
export function numberIn(node: Node): number | undefined {
  return node.kind === 'sum' && node.terms.length === 0 ? node.constant : undefined;
}

export function asSum(node: Node): { constant: number; terms: Term[] } {
  return node.kind === 'sum' ? node : { constant: 0, terms: [[1, node]] };
}

/** These and all that they are made of, operands first. It does not look inside a leaf. */
export function nodesUnder(roots: readonly Node[], isLeaf: (node: Node) => boolean = () => false): Node[] {
  const found = new Set(roots);
  for (const node of found) if (!isLeaf(node)) for (const operand of operandsOf(node)) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}

export const UNARY: Record<Unary, (value: number) => number> = {
  log: Math.log,
  exp: Math.exp,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
};

export const BINARY: Record<Binary, (left: number, right: number) => number> = {
  product: (left, right) => left * right,
  max: Math.max,
  select: (test, value) => (test > 0 ? value : 0),
};
