import { cutShort, damaged, quoted, sliceOf } from '../bytes/limits.ts';

const NEWLINE = 10;
const SPACE = 32;
const MAX_LINE_BYTES = 2 ** 16;

/** Also as C and Fortran print them: "-nan", "inf" and "1.0D-3". */
export function parseNumber(word: string): number {
  const value = Number(word);
  if (!Number.isNaN(value)) return value;
  if (/^[+-]?nan/i.test(word)) return Number.NaN;
  const respelled = Number(word.replace(/inf(inity)?$/i, 'Infinity').replace(/d/i, 'e'));
  if (Number.isNaN(respelled)) throw damaged(`it has ${quoted(word)} where a number should be`);
  return respelled;
}

/** Reads words, lines and raw bytes from a file that mixes them. */
export class Cursor {
  readonly bytes: Buffer;
  at: number;

  constructor(bytes: Buffer, at: number = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  /** Moves on to the next word, if there is one. */
  hasWord(): boolean {
    while (this.at < this.bytes.length && this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.bytes.length;
  }

  /** Returns where it began. */
  skipWord(): number {
    if (!this.hasWord()) throw cutShort();
    const start = this.at;
    while (this.at < this.bytes.length && this.bytes[this.at] > SPACE) this.at++;
    return start;
  }

  word(): string {
    const start = this.skipWord();
    return this.#textFrom(start, 'latin1');
  }

  /** Whether this keyword comes next, in either case. It does not move. */
  isAt(keyword: string): boolean {
    const ahead = new Cursor(this.bytes, this.at);
    const text = ahead.hasWord() ? this.bytes.toString('latin1', ahead.at, ahead.at + keyword.length + 1) : '';
    return text.trimEnd().toUpperCase() === keyword;
  }

  /** The rest of this line, trimmed. */
  line(): string {
    const start = this.at;
    if (start >= this.bytes.length) throw cutShort();
    this.at = this.bytes.indexOf(NEWLINE, start) + 1 || this.bytes.length;
    return this.#textFrom(start, 'utf8').trim();
  }

  /** The words of the next line that has any. */
  words(): string[] {
    this.hasWord();
    return this.line().split(/\s+/);
  }

  take(length: number): Buffer {
    const taken = sliceOf(this.bytes, this.at, length);
    this.at += length;
    return taken;
  }

  numbers(count: number): Float64Array {
    // Each takes a digit and a space.
    if (2 * count - 1 > this.bytes.length - this.at) throw cutShort();
    return new Float64Array(count).map(() => parseNumber(this.word()));
  }

  #textFrom(start: number, encoding: BufferEncoding): string {
    if (this.at - start > MAX_LINE_BYTES) throw damaged('it has data where a keyword or a number should be');
    return this.bytes.toString(encoding, start, this.at);
  }
}
