/** A formula as it was typed. `at` is where in the text a part begins, or for a binary one, where its operator stands. */
export type Syntax = { at: number } & (
  | { kind: 'number'; value: number }
  /** Its `depth` counts the brackets, signs and exponents that it stands in. */
  | { kind: 'name'; name: string; depth?: number }
  | { kind: 'negative'; operand: Syntax }
  | { kind: 'binary'; operator: '+' | '-' | '*' | '/' | '^'; left: Syntax; right: Syntax }
  | { kind: 'call'; name: string; operands: Syntax[] }
);

export interface Link {
  /** Set after a minus in a sum, or a slash in a product. */
  isInverse: boolean;
  operand: Syntax;
}

/** The terms of a sum or the factors of a product, from the left. A long one is too deep a tree to recurse into. */
export function chainOf(syntax: Syntax, operator: '+' | '*'): Link[] {
  const inverse = operator === '+' ? '-' : '/';
  const links: Link[] = [];
  let rest = syntax;
  for (; rest.kind === 'binary' && [operator, inverse].includes(rest.operator); rest = rest.left)
    links.push({ isInverse: rest.operator === inverse, operand: rest.right });
  return [{ isInverse: false, operand: rest }, ...links.reverse()];
}

/** Every part, in the order of the text. */
export function* partsOf(whole: Syntax): Generator<Syntax> {
  const waiting = [whole];
  for (let part = waiting.pop(); part; part = waiting.pop()) {
    yield part;
    if (part.kind === 'negative') waiting.push(part.operand);
    if (part.kind === 'binary') waiting.push(part.right, part.left);
    if (part.kind === 'call') waiting.push(...part.operands.toReversed());
  }
}
