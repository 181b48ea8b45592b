import { type Element, element, roundedPixels } from '../formats/xml.ts';

export const FONT_SIZE = 13;

export function pathThrough(points: readonly number[][]): string {
  return `M${points.map((point) => point.map(roundedPixels).join(' ')).join('L')}`;
}

/** One line, centred on the height `y`. */
export function text(words: string, x: number, y: number, anchor: 'start' | 'middle' | 'end' = 'middle'): Element {
  return element('text', { x, y: y + 0.35 * FONT_SIZE, 'text-anchor': anchor }, words);
}

/** A generous guess, since a file's reader chooses the font. */
export function textWidth(words: string): number {
  const narrow = words.match(/[ ,.:()[\]fijlrt-]/g)?.length ?? 0;
  const wide = words.match(/[A-Zmw]/g)?.length ?? 0;
  return FONT_SIZE * (0.6 * words.length - 0.26 * narrow + 0.2 * wide);
}

/** Breaks at spaces, into lines no wider than `width` if the words allow. */
export function wrapped(words: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of words.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
