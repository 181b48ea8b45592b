import { InputError } from '../model/errors.ts';
import type { Syntax } from './syntax.ts';

const TOKEN = /\s*(\*\*|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|\p{L}[\p{L}\d_]*|\S)/giu;

export function parse(text: string): Syntax {
  const tokens = [...text.matchAll(TOKEN)].map((match) => ({
    word: match[1] === '**' ? '^' : match[1],
    at: match.index + match[0].length - match[1].length,
  }));
  let place = 0;
  const here = (): { word: string; at: number } => tokens[place] ?? { word: '', at: text.length };
  const take = (word: string): boolean => here().word === word && ++place > 0;
  const fail = (): never => {
    throw new InputError(`The formula cannot be read at character ${here().at + 1}.`);
  };
  const chain = (operators: ('+' | '-' | '*' | '/')[], next: () => Syntax): Syntax => {
    for (let left = next(); ; ) {
      const { at } = here();
      const operator = operators.find(take);
      if (!operator) return left;
      left = { kind: 'binary', operator, left, right: next(), at };
    }
  };
  const sum = (): Syntax => chain(['+', '-'], () => chain(['*', '/'], signed));
  const signed = (): Syntax => {
    const { at } = here();
    if (take('-')) return { kind: 'negative', operand: signed(), at };
    if (take('+')) return signed();
    const left = atom();
    const caret = here().at;
    return take('^') ? { kind: 'binary', operator: '^', left, right: signed(), at: caret } : left;
  };
  const atom = (): Syntax => {
    const { word, at } = here();
    if (take('(')) {
      const inner = sum();
      return take(')') ? inner : fail();
    }
    if (!/^(\.?\d|\p{L})/u.test(word)) fail();
    place++;
    if (/^[\d.]/.test(word)) return { kind: 'number', value: Number(word), at };
    if (!take('(')) return { kind: 'name', name: word, at };
    const operands = [sum()];
    while (take(',')) operands.push(sum());
    return take(')') ? { kind: 'call', name: word, operands, at } : fail();
  };
  const whole = sum();
  return place < tokens.length ? fail() : whole;
}
