// A node of one variable written out as a sum of powers, with or without a logarithm.

import { type Node, nodesUnder } from '../../formula/node.ts';

/** Coefficients by their powers. */
export type Powers = ReadonlyMap<number, number>;
/** The sum that multiplies the logarithm of each key, and under `undefined` the sum that stands alone. */
export type Expansion = ReadonlyMap<Node | undefined, Powers>;

const MOST_TERMS = 16;

function alone(powers: [number, number][]): Expansion {
  return new Map([[undefined, new Map(powers.filter(([, coefficient]) => coefficient !== 0))]]);
}

function added(parts: readonly Expansion[]): Expansion {
  const total = new Map<Node | undefined, Map<number, number>>();
  for (const [key, powers] of parts.flatMap((part) => [...part])) {
    const sum = total.get(key) ?? new Map<number, number>();
    for (const [power, coefficient] of powers) sum.set(power, (sum.get(power) ?? 0) + coefficient);
    total.set(key, sum);
  }
  return total;
}

/** Its powers, if it has no logarithm. */
export function plainOf(expansion: Expansion | undefined): Powers | undefined {
  return expansion?.size === 1 ? expansion.get(undefined) : undefined;
}

function multiplied(first?: Expansion, second?: Expansion): Expansion | undefined {
  const [plain, other] = plainOf(first) ? [plainOf(first), second] : [plainOf(second), first];
  if (!plain || !other || plain.size > MOST_TERMS) return undefined;
  const times = ([by, factor]: [number, number]): Expansion =>
    new Map(
      [...other].map(([key, powers]) => [
        key,
        new Map([...powers].map(([power, each]) => [power + by, each * factor])),
      ]),
    );
  return added([alone([]), ...[...plain].map(times)]);
}

function raised(base: Expansion | undefined, exponent: number): Expansion | undefined {
  const terms = [...(plainOf(base) ?? [])];
  if (terms.length === 1) return alone([[terms[0][0] * exponent, terms[0][1] ** exponent]]);
  if (!Number.isInteger(exponent) || exponent < 1 || exponent > MOST_TERMS) return undefined;
  return exponent === 1 ? base : multiplied(base, raised(base, exponent - 1));
}

/** The first variable is `at` + `slope`·t, and any other is 0. A `select` on a power of t is taken for t above 0. */
export function expanded(root: Node, at: number, slope: number): Expansion | undefined {
  const known = new Map<Node, Expansion | undefined>();
  const expand = (node: Node): Expansion | undefined => {
    switch (node.kind) {
      case 'variable':
        return alone(
          node.index > 0
            ? []
            : [
                [0, at],
                [1, slope],
              ],
        );
      case 'sum': {
        const parts = node.terms.flatMap(([factor, term]) => multiplied(alone([[0, factor]]), known.get(term)) ?? []);
        return parts.length < node.terms.length ? undefined : added([alone([[0, node.constant]]), ...parts]);
      }
      case 'product':
        return multiplied(known.get(node.left), known.get(node.right));
      case 'power':
        return raised(known.get(node.operand), node.exponent);
      case 'log':
        return new Map([[node.operand, new Map([[0, 1]])]]);
      case 'select':
        return node.left.roles.has('square') ? known.get(node.right) : undefined;
      default:
        return undefined;
    }
  };
  for (const node of nodesUnder([root])) known.set(node, expand(node));
  return known.get(root);
}
