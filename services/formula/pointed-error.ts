import { InputError } from '../model/errors.ts';

/** A formula's text, and what the user knows it as, such as "energy" or "define.s". */
export interface Passage {
  label: string;
  text: string;
}

/** Characters shown on each side of the place. */
const MARGIN = 48;

/** Nothing in it can move a terminal's cursor, or turn its text round. */
export function printable(text: string): string {
  return text.replace(/\s/g, ' ').replace(/\p{C}/gu, '\ufffd');
}

export function quoted(word: string): string {
  return `"${printable(word.slice(0, MARGIN))}${word.length > MARGIN ? '…' : ''}"`;
}

/** The complaint, then the line that it is about, then a caret under the place. */
export function pointedError({ label, text }: Passage, at: number, complaint: string): InputError {
  const lines = text.slice(0, at).split('\n');
  const [before, after] = [[...String(lines.at(-1))], [...text.slice(at, at + 4 * MARGIN).split('\n')[0]]];
  const left = (before.length > MARGIN ? '…' : '') + before.slice(-MARGIN).join('');
  const right = after.slice(0, MARGIN).join('') + (after.length > MARGIN ? '…' : '');
  const line = text.trimEnd().includes('\n') ? `line ${lines.length}, ` : '';
  return new InputError(
    `${label}, at ${line}character ${before.length + 1}: ${complaint}\n  ${printable(left + right)}\n  ${' '.repeat([...left].length)}^`,
  );
}
