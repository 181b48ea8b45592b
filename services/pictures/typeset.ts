// A typed formula as MathML. Names and numbers only ever become text in it, never tags or attributes.
import { type Element, element } from '../formats/xml.ts';
import { chainOf, type Link, type Syntax } from '../formula/syntax.ts';
import { letterFor } from './letters.ts';

/** How tightly a part holds together. An operator such as ∇² would seem to act on whatever follows it. */
const [SUM, SIGNED, OPERATOR, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5];

interface Part {
  math: Element;
  binding: number;
  /** Set if it has a sign in front and ends in an operator's operand, so that no factor may follow it bare. */
  isOpen?: boolean;
}

const row = (...children: Element[]): Element => element('mrow', {}, ...children);
const sign = (text: string): Element => element('mo', {}, text);
const upright = (text: string): Element => element('mi', { mathvariant: 'normal' }, text);
const digits = (text: string): Element => element('mn', {}, text);
const squared = (base: Element): Element => element('msup', {}, base, digits('2'));
const thinSpace = (): Element => element('mspace', { width: '0.17em' });

function isTall({ tag, children }: Element): boolean {
  return tag === 'mfrac' || children.some((child) => typeof child !== 'string' && isTall(child));
}

function fenced(inner: Element, [open, close]: string = '()'): Element {
  const attributes = { stretchy: String(isTall(inner)), lspace: '0', rspace: '0' };
  return row(element('mo', attributes, open), inner, element('mo', attributes, close));
}

function atLeast(binding: number, part: Part): Element {
  return part.binding < binding ? fenced(part.math) : part.math;
}

/** Greek names become letters, and what follows an underscore, or the last digits, a subscript. */
export function typesetName(name: string): Element {
  const [, stem, below] = /^([^_]+)_(.+)$/u.exec(name) ?? /^(\p{L}+)(\d+)$/u.exec(name) ?? ['', name, ''];
  const letter = element('mi', {}, letterFor(stem));
  return below ? element('msub', {}, letter, element(/^\d+$/.test(below) ? 'mn' : 'mi', {}, letterFor(below))) : letter;
}

function numberPart(value: number): Part {
  const [front, exponent] = String(value).replaceAll('-', '−').replace('+', '').split('e');
  if (!exponent) return { math: digits(front), binding: ATOM };
  const power = element('msup', {}, digits('10'), digits(exponent));
  return {
    math: front === '1' ? power : row(digits(front), sign('×'), power),
    binding: front === '1' ? POWER : PRODUCT,
  };
}

function callPart(name: string, operands: Part[]): Part {
  const [first, second] = operands;
  const applied = (operator: Element, { math, binding }: Part): Element =>
    row(operator, atLeast(ATOM, { math, binding: math.tag === 'mfrac' ? SUM : binding }));
  const gradient = (part: Part): Element => applied(upright('∇'), part);
  if (name === 'sqrt') return { math: element('msqrt', {}, first.math), binding: POWER };
  if (name === 'abs') return { math: fenced(first.math, '||'), binding: ATOM };
  if (name === 'lap') return { math: applied(squared(upright('∇')), first), binding: OPERATOR };
  if (name === 'grad2' && second) return { math: row(gradient(first), sign('⋅'), gradient(second)), binding: SIGNED };
  if (name === 'grad2') return { math: squared(fenced(gradient(first), '||')), binding: POWER };
  if (/^d[xyzw]$/.test(name))
    return { math: applied(element('msub', {}, upright('∂'), element('mi', {}, name[1])), first), binding: OPERATOR };
  const listed = operands.flatMap(({ math }, place) => (place > 0 ? [sign(','), math] : [math]));
  return { math: row(upright(name), fenced(row(...listed))), binding: ATOM };
}

/** The first thing that is read of a part. */
function opening(math: Element): Element {
  const [first] = math.children;
  return first === undefined || typeof first === 'string' ? math : opening(first);
}

function productPart(left: Part, right: Part): Part {
  const after = atLeast(OPERATOR, right);
  // Side by side, 2·3 would read as 23, and 2·½ as two and a half.
  const between = opening(after).tag === 'mn' ? sign('⋅') : thinSpace();
  const isSigned = left.binding === SIGNED && opening(left.math).tag === 'mo' && !left.isOpen;
  const binding = isSigned ? SIGNED : right.binding === OPERATOR ? OPERATOR : PRODUCT;
  const before = isSigned ? left.math : atLeast(PRODUCT, left);
  // A long product stays one row, and not a row in a row for each factor.
  const factors = isSigned || left.binding === PRODUCT ? (before.children as Element[]) : [before];
  return {
    math: row(...factors, between, after),
    binding,
    isOpen: right.binding === OPERATOR,
  };
}

function fractionPart(above: Part, below: Part): Part {
  return { math: element('mfrac', {}, above.math, below.math), binding: POWER };
}

/** One division stays where it was written, as in κ/2·f. Several would pile up, so they share one line. */
function chainPart(links: readonly Link[]): Part {
  const parts = links.map(({ operand }) => partOf(operand));
  const [above, below] = [false, true].map((side) => parts.filter((_, place) => links[place].isInverse === side));
  if (below.length > 1) return fractionPart(above.reduce(productPart), below.reduce(productPart));
  return parts.reduce((left, right, place) => (links[place].isInverse ? fractionPart : productPart)(left, right));
}

function partOf(syntax: Syntax): Part {
  if (syntax.kind === 'number') return numberPart(syntax.value);
  if (syntax.kind === 'name') return { math: typesetName(syntax.name), binding: ATOM };
  if (syntax.kind === 'call') return callPart(syntax.name, syntax.operands.map(partOf));
  if (syntax.kind === 'negative') {
    const operand = partOf(syntax.operand);
    return { math: row(sign('−'), atLeast(OPERATOR, operand)), binding: SIGNED, isOpen: operand.binding === OPERATOR };
  }
  if (syntax.operator === '+' || syntax.operator === '-') return { math: row(...typesetTerms(syntax)), binding: SUM };
  if (syntax.operator !== '^') return chainPart(chainOf(syntax, '*'));
  return { math: element('msup', {}, atLeast(ATOM, partOf(syntax.left)), partOf(syntax.right).math), binding: POWER };
}

/** The terms of its outermost sum, each with its sign. A line may break between them. */
export function typesetTerms(syntax: Syntax): Element[] {
  return chainOf(syntax, '+').map(({ isInverse, operand }, place) => {
    const { math, binding } = partOf(operand);
    if (place === 0) return math;
    const needsBrackets = binding === SUM || (binding === SIGNED && opening(math).tag === 'mo');
    return row(element('mo', { form: 'infix' }, isInverse ? '−' : '+'), needsBrackets ? fenced(math) : math);
  });
}
