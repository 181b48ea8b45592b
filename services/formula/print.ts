// One text for every way of spacing and bracketing a formula. Problem ids are made from it, so it must never change.
import { chainOf, type Link, type Syntax } from './syntax.ts';

function isChain(syntax: Syntax, operators: string): boolean {
  return syntax.kind === 'binary' && operators.includes(syntax.operator);
}

function negated(operand: Syntax): Syntax {
  return operand.kind === 'negative' ? operand.operand : { kind: 'negative', operand, at: operand.at };
}

/** a*(b/c) has three, and the sign of -(a*b) goes to its first. A divisor keeps its brackets. */
function factorsOf(syntax: Syntax): Link[] {
  if (syntax.kind === 'negative') {
    const [first, ...rest] = factorsOf(syntax.operand);
    return [{ ...first, operand: negated(first.operand) }, ...rest];
  }
  if (!isChain(syntax, '*/')) return [{ isInverse: false, operand: syntax }];
  return chainOf(syntax, '*').flatMap((link) => (link.isInverse ? [link] : factorsOf(link.operand)));
}

/** Each with its sign before it. a + (b - c) has three, and a - (b - c) two. */
function termsOf(syntax: Syntax): string[] {
  return chainOf(syntax, '+').flatMap(({ isInverse, operand }) => {
    const [{ operand: first }, ...rest] = factorsOf(isInverse ? { ...operand, kind: 'negative', operand } : operand);
    if (rest.length === 0 && isChain(first, '+-')) return termsOf(first);
    const factors = rest.map((link) => (link.isInverse ? '/' : '*') + factor(link.operand));
    return [(first.kind === 'negative' ? `-${factor(first.operand)}` : `+${factor(first)}`) + factors.join('')];
  });
}

function bracketedUnless(isTight: (syntax: Syntax) => boolean, syntax: Syntax): string {
  const [{ operand }, ...rest] = factorsOf(syntax);
  return rest.length === 0 && isTight(operand) ? factor(operand) : `(${print(syntax)})`;
}

function isAtom({ kind }: Syntax): boolean {
  return kind !== 'binary' && kind !== 'negative';
}

function factor(syntax: Syntax): string {
  if (syntax.kind === 'name') return syntax.name;
  if (syntax.kind === 'call') return `${syntax.name}(${syntax.operands.map(print).join(', ')})`;
  if (syntax.kind === 'number') {
    const { value } = syntax;
    const [plain, scientific] = [String(value), value.toExponential().replace('+', '')];
    return plain.length > scientific.length + 2 || plain.includes('e') ? scientific : plain;
  }
  if (syntax.kind === 'binary' && syntax.operator === '^')
    return `${bracketedUnless(isAtom, syntax.left)}^${bracketedUnless(isAtom, syntax.right)}`;
  return bracketedUnless((each) => isAtom(each) || isChain(each, '^'), syntax);
}

/** Terms and factors stay in the order that they were typed in. */
export function print(syntax: Syntax): string {
  const [first, ...rest] = termsOf(syntax);
  return [first.replace(/^\+/, ''), ...rest.map((term) => `${term[0]} ${term.slice(1)}`)].join(' ');
}
