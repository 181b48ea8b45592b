import { type Element, element } from '../formats/xml.ts';
import { text, textWidth, wrapped } from './elements.ts';

/** A symbol is centred on the origin. */
export type Entry = [symbol: Element[], words: string];

export interface Key {
  elements: Element[];
  height: number;
}

export const SYMBOL_WIDTH = 32;
const [ROW, GAP, SPACE] = [21, 18, 7];

/** The entries flow in rows from the origin, and each group starts a row. */
export function flowingKey(groups: readonly Entry[][], width: number): Key {
  const elements: Element[] = [];
  let height = 0;
  for (const entries of groups) {
    let [x, top] = [0, height];
    for (const [symbol, words] of entries) {
      const lines = wrapped(words, width - SYMBOL_WIDTH - SPACE);
      const needed = SYMBOL_WIDTH + SPACE + Math.max(...lines.map(textWidth));
      if (x > 0 && x + needed > width) [x, top] = [0, height];
      const transform = `translate(${Math.round(x + SYMBOL_WIDTH / 2)} ${top + ROW / 2})`;
      const texts = lines.map((each, row) => text(each, SYMBOL_WIDTH / 2 + SPACE, ROW * row, 'start'));
      elements.push(element('g', { transform }, ...symbol, ...texts));
      x += needed + GAP;
      height = Math.max(height, top + ROW * lines.length);
    }
    height += 4;
  }
  return { elements, height };
}
