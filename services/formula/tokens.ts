import { complaintOfSign } from './other-notations.ts';
import { type Passage, pointedError, quoted } from './pointed-error.ts';
import { LONGEST_NAME, lengthOf, MOST_LENGTH, MOST_SPACED_LENGTH, NAME } from './vocabulary.ts';

export interface Token {
  /** A `superscript` is an exponent such as ², and its word the plain number. */
  kind: 'number' | 'name' | 'sign' | 'superscript' | 'end';
  word: string;
  at: number;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+−-]?\d+)?/u;
const TOKEN = new RegExp(`(${NUMBER.source})|(${NAME.source})|([⁺⁻]?[⁰¹²³⁴-⁹]+)|\\*\\*|\\S`, 'gu');
/** Typeset signs that can mean only one thing. */
const PLAIN: Record<string, string> = {
  '**': '^',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '⋅': '*',
  '∗': '*',
  '÷': '/',
};

function checkLength(passage: Passage): void {
  const { text } = passage;
  if (text.length <= MOST_SPACED_LENGTH && lengthOf(text) <= MOST_LENGTH) return;
  throw pointedError(
    passage,
    Math.min(text.length, MOST_LENGTH),
    `it is too long. The limit is ${MOST_LENGTH} characters, or ${MOST_SPACED_LENGTH} with spaces. Name repeated parts under define.`,
  );
}

function complaintOfNumber(word: string, following: string): string | undefined {
  const fortran = /^[dD]([+-]?\d+)/.exec(following);
  // It could as well be 1*d - 3.
  if (fortran)
    return `${quoted(word + fortran[0])} is no number here. Write ${word}e${fortran[1]}, or put * before the d.`;
  if (/^\.\d/.test(following)) return 'this number has a decimal point too many.';
  const isLost = Number(word) === 0 && /^[^e]*[1-9]/i.test(word);
  return Number.isFinite(Number(word)) && !isLost ? undefined : `double precision cannot hold ${quoted(word)}.`;
}

function complaintOfName(word: string, following: string): string | undefined {
  if (word.length > LONGEST_NAME) return `a name may have at most ${LONGEST_NAME} characters.`;
  const member = /^\.(\p{L}\w*)/u.exec(following);
  return member ? `names have no prefix. Did you mean "${member[1]}", without "${word}."?` : undefined;
}

/** The last is the end. */
export function tokensOf(passage: Passage): Token[] {
  checkLength(passage);
  const { text } = passage;
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: whole, 1: number, 2: name, 3: raised, index: at }): Token => {
    const following = text.slice(at + whole.length, at + whole.length + LONGEST_NAME);
    const checked = (kind: Token['kind'], word: string, complaint?: string): Token => {
      if (complaint) throw pointedError(passage, at, complaint);
      return { kind, word, at };
    };
    if (name) return checked('name', name === 'π' ? 'pi' : name, complaintOfName(name, following));
    if (number || raised) {
      const word = whole.normalize('NFKC').replace('−', '-');
      return checked(number ? 'number' : 'superscript', word, complaintOfNumber(word, following));
    }
    const sign = PLAIN[whole] ?? whole;
    return checked('sign', sign, '+-*/^(),'.includes(sign) ? undefined : complaintOfSign(sign));
  });
  return [...tokens, { kind: 'end', word: '', at: text.trimEnd().length }];
}
