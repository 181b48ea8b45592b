import { adviceOnForeignName } from './other-notations.ts';
import { type Passage, pointedError } from './pointed-error.ts';
import type { Syntax } from './syntax.ts';
import { type Token, tokensOf } from './tokens.ts';
import { FUNCTIONS, MOST_DEPTH } from './vocabulary.ts';

export const TOO_DEEP: string = `it is nested more than ${MOST_DEPTH} deep, which is the limit. Brackets, signs, exponents and definitions each count.`;

/** Recursive descent, with a method for each level of precedence. */
class Parser {
  private readonly tokens: Token[];
  private place = 0;
  private depth = 0;

  constructor(private readonly passage: Passage) {
    this.tokens = tokensOf(passage);
  }

  whole(): Syntax {
    const syntax = this.sum();
    return this.next.kind === 'end' ? syntax : this.refuseStray();
  }

  private get next(): Token {
    return this.tokens[this.place];
  }

  private take(sign: string): boolean {
    if (this.next.kind !== 'sign' || this.next.word !== sign) return false;
    this.place++;
    return true;
  }

  private refuse(complaint: string, at: number = this.next.at): never {
    throw pointedError(this.passage, at, complaint);
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MOST_DEPTH) this.refuse(TOO_DEEP);
    const result = read();
    this.depth--;
    return result;
  }

  private chain(operators: ('+' | '-' | '*' | '/')[], operand: () => Syntax): Syntax {
    for (let left = operand(); ; ) {
      const { at } = this.next;
      const operator = operators.find((each) => this.take(each));
      if (!operator) return left;
      left = { kind: 'binary', operator, left, right: operand(), at };
    }
  }

  private sum(): Syntax {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Syntax {
    const { at } = this.next;
    const operand = (): Syntax => this.nested(() => this.signed());
    if (this.take('-')) return { kind: 'negative', operand: operand(), at };
    if (this.take('+')) return operand();
    const left = this.withSuperscript(this.atom());
    const caret = this.next.at;
    return this.take('^') ? { kind: 'binary', operator: '^', left, right: operand(), at: caret } : left;
  }

  private withSuperscript(left: Syntax): Syntax {
    const { kind, word, at } = this.next;
    if (kind !== 'superscript') return left;
    this.place++;
    const size: Syntax = { kind: 'number', value: Math.abs(Number(word)), at };
    const right: Syntax = word.startsWith('-') ? { kind: 'negative', operand: size, at } : size;
    return { kind: 'binary', operator: '^', left, right, at };
  }

  private atom(): Syntax {
    const { kind, word, at } = this.next;
    if (this.take('(')) return this.bracketed(() => this.sum());
    if (kind !== 'number' && kind !== 'name') this.refuseGap();
    this.place++;
    if (kind === 'number') return { kind, value: Number(word), at };
    if (this.take('(')) return { kind: 'call', name: word, operands: this.bracketed(() => this.operands()), at };
    const example = FUNCTIONS.get(word)?.example;
    if (example) this.refuse(`${word} is a function, so its brackets must follow at once, as in ${example}.`, at);
    return { kind: 'name', name: word, depth: this.depth, at };
  }

  private operands(): Syntax[] {
    const operands = [this.sum()];
    while (this.take(',')) operands.push(this.sum());
    return operands;
  }

  /** The opening bracket has been taken. */
  private bracketed<Inner>(read: () => Inner): Inner {
    const opening = this.tokens[this.place - 1];
    const inner = this.nested(read);
    if (this.next.kind === 'end') this.refuse('this bracket is never closed. Add a ")".', opening.at);
    return this.take(')') ? inner : this.refuseStray();
  }

  private refuseGap(): never {
    const last = this.tokens[this.place - 1];
    if (!last && this.next.kind === 'end') this.refuse('it is empty. Give a formula.');
    return this.refuse(`a number, a name or a bracket must come ${last ? `after "${last.word}"` : 'first'}.`);
  }

  /** A whole operand has been read, and no operator follows it. */
  private refuseStray(): never {
    const [last, { kind, word }] = [this.tokens[this.place - 1], this.next];
    if (word === ')') this.refuse('this bracket closes nothing. Take it out, or add a "(".');
    if (word === ',') this.refuse('a comma only parts the arguments of a function. Write a decimal as 0.5.');
    if (kind === 'superscript') this.refuse('this is a second exponent. Put brackets round the first power.');
    const advice = last.kind === 'name' && adviceOnForeignName(last.word);
    if (advice) this.refuse(`"${last.word}" is no function here. ${advice}`, last.at);
    return this.refuse(`an operator is missing. To multiply, write ${last.word}*${word}.`);
  }
}

/** Its names are not checked. An error calls the text by its `label`. */
export function parse(text: string, label: string = 'energy'): Syntax {
  return new Parser({ label, text }).whole();
}
